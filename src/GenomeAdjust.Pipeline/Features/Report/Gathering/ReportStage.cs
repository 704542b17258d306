using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>Gathers the points of the plots, in the scan where that spares a pass over the inputs.</summary>
internal sealed class ReportStage : IScans, IFollows
{
    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        ReportGathering.ComesFromScan(plan) ? [new FoldChanges(plan), new PointsInScan(plan)] : [new FoldChanges(plan)];

    IEnumerable<Stage<AdjustedRows>> IFollows.StagesAfter(JobPlan plan) =>
        [Stage.ByShard<AdjustedRows>("report", (rows, shard) => new ReportGathering(rows, shard).Run())];
}
