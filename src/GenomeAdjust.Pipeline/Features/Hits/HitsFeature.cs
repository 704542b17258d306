using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Hits;

/// <summary>A table of the rows that any method rejects, most significant first.</summary>
internal static class HitsFeature
{
    private static readonly Option Option = Option.Value(
        Topic.Common,
        "--hits",
        "FILE",
        "Write the significant rows, best first."
    );

    public static FeatureKind Kind { get; } =
        FeatureKind.Of(Option, (path, _) =>
            new(new HitStage())
            {
                Outputs = [new SideTable(path, Write)],
                Needs = Need.Discoveries | HitColumns.Needs(path),
            }
        );

    private static void Write(AdjustedRows rows, TableOutput output) =>
        HitColumns.Write(rows, output, HitStage.Name, GroupColumns.Of(rows));
}
