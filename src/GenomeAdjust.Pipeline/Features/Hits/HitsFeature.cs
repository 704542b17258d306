using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Features.Hits;

/// <summary>A table of the rows that any method rejects, most significant first.</summary>
internal sealed class HitsFeature(string path) : Feature
{
    private static readonly Option Option = Option.Value(
        "--hits",
        "FILE",
        "Write the rows that any method rejects, most significant first."
    );

    public static FeatureKind Kind { get; } = FeatureKind.Of(Option, path => new HitsFeature(path));

    public override IEnumerable<SideOutput> Outputs => [new SideTable(path, Write)];

    public override Need Needs =>
        Need.Discoveries | Need.AllColumns | (OutputFormat.NamesParquet(path) ? Need.ColumnTypes : Need.Nothing);

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) =>
        [plan.Options.EndsWithScan ? new HitsInScan(plan) : new LikelyHits(plan.Options)];

    public override IEnumerable<Stage<AdjustedRows>> StagesAfter =>
        [Stage.ByShard<AdjustedRows>("hits", HitSearch.Run)];

    private static void Write(AdjustedRows rows, TableOutput output)
    {
        var columns = new HitColumns(
            rows,
            output.Format.Layout == TableLayout.Parquet ? ColumnTypes.Of(rows) : new TextTypes([])
        );
        output.WriteInParallel(columns.All, HitRuns.Merged(rows.Shards), columns.Add);
    }
}
