using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>A page with plots, the top hits and a sentence for the methods section.</summary>
/// <param name="path">The page.</param>
/// <param name="listsFamilies">Whether the job has groups, of which the page lists those that stand out.</param>
internal sealed class ReportFeature(string path, bool listsFamilies) : Feature
{
    private static readonly Option Option = Option.Value(
        Topic.Common,
        "--report",
        "F.html",
        "Write a page with plots, the top hits and a paragraph for a methods section."
    );

    public static FeatureKind Kind { get; } =
        new([Option], (given, options) =>
            given.Text(Option) is { } path ? new ReportFeature(path, options.IsGrouped) : null
        );

    public override IEnumerable<SideOutput> Outputs => [new SideDocument(path, ReportPage.Draw)];

    public override Need Needs =>
        Need.Rows | Need.WholeFamily | (listsFamilies ? Need.FamilyOutcomes : Need.FamilyFacts);

    public override long BytesPerThread => 12 << 20;

    public override IEnumerable<Stage<AdjustedRows>> StagesAfter =>
        [Stage.ByShard<AdjustedRows>("report", (rows, shard) => new ReportGathering(rows, shard).Run())];

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) =>
        ReportGathering.ComesFromScan(plan) ? [new FoldChanges(plan), new PointsInScan(plan)] : [new FoldChanges(plan)];
}
