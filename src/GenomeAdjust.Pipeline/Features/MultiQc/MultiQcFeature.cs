using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.MultiQc;

/// <summary>The headline numbers of a job, for MultiQC.</summary>
internal static class MultiQcFeature
{
    private static readonly Option Option = Option.Value(
        Topic.Writing,
        "--multiqc",
        "NAME_mqc.json",
        "Write the headline numbers for MultiQC."
    );

    public static FeatureKind Kind { get; } =
        FeatureKind.Of(Option, (path, options) =>
            new()
            {
                Outputs = [new SideDocument(path, (_, summary) => Json.Bytes(new MultiQcFile(path).Content(summary)))],
                Needs = Need.FamilyFacts,
                Waives = options.IsGrouped ? Premise.WholeFamily : Premise.None,
            }
        ) with
        {
            Assumes = Premise.WholeFamily,
        };
}
