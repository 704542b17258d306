using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Detection;

namespace GenomeAdjust.Pipeline.Features.Hits;

/// <summary>A table of the rows that any method rejects, most significant first.</summary>
internal sealed class HitsFeature(string path) : Feature
{
    public const string Name = "hits";

    private static readonly Option Option = Option.Value(
        Topic.Common,
        "--hits",
        "FILE",
        "Write the significant rows, best first."
    );

    public static FeatureKind Kind { get; } = FeatureKind.Of(Option, path => new HitsFeature(path));

    public override IEnumerable<SideOutput> Outputs => [new SideTable(path, Write)];

    public override Need Needs => Need.Discoveries | HitColumns.Needs(path);

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) =>
        [plan.Options.EndsWithScan ? new HitsInScan(plan) : new LikelyHits(Name, LikelyUpTo(plan.Options))];

    public override IEnumerable<Stage<AdjustedRows>> StagesAfter => [Stage.ByShard<AdjustedRows>(Name, HitSearch.Run)];

    /// <summary>
    /// Only weights or pi0 can make a hit of a p-value above alpha. A job that reads its text twice
    /// anyway saves memory instead: BH's hits stay below a quarter of alpha unless a quarter of the rows are hits.
    /// </summary>
    private static double LikelyUpTo(JobOptions options) => options.Output is null ? options.Alpha : options.Alpha / 4;

    private static void Write(AdjustedRows rows, TableOutput output) =>
        HitColumns.Write(rows, output, Name, OfGroups(rows));

    private static LastColumns OfGroups(AdjustedRows rows)
    {
        JobPlan plan = rows.Plan;
        PColumn[] sources = plan.ColumnsWithOwnFamilies;
        IEnumerable<GroupColumn> all =
            from study in rows.Options.Features.OfType<TwoLevelFeature>()
            from source in sources.Index()
            from method in rows.Options.Deciding
            let groups = study.Results(rows, source.Index, method)
            from column in new[] { groups.PColumn, groups.AdjustedColumn, groups.ThresholdColumn }
            select sources.Length == 1 ? column : column with { Name = $"{source.Item.Name}_{column.Name}" };
        GroupColumn[] columns = [.. all.DistinctBy(column => column.Name)];
        double[][] keys = [.. columns.Select(column => column.Keys())];
        return new(
            [.. columns.Select(column => FamilyTable.PValueColumn(column.Name, plan.Options))],
            (group, cells) =>
            {
                for (int c = 0; c < keys.Length; c++)
                    cells[c].Add(keys[c][group]);
            }
        );
    }
}
