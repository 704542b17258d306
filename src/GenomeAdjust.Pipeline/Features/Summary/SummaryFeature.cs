using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Summary;

/// <summary>A record of the job, for other programs.</summary>
internal static class SummaryFeature
{
    private static readonly Option Option = Option.Value(
        Topic.Common,
        "--summary",
        "F.json",
        "Write the counts, cut-offs, options and times."
    );

    public static FeatureKind Kind { get; } =
        FeatureKind.Of(Option, (path, options) =>
            new()
            {
                Outputs = [new SideDocument(path, SummaryFile.Content)],
                Needs = Need.FamilyFacts,
                Waives = options.IsGrouped ? Premise.WholeFamily : Premise.None,
            }
        ) with
        {
            Assumes = Premise.WholeFamily,
        };
}
