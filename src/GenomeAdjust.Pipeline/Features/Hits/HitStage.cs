using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Hits;

/// <summary>Finds the hits in the scan where that can decide them, and otherwise after the adjustment.</summary>
internal sealed class HitStage : IScans, IFollows
{
    public const string Name = "hits";

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        plan.Demand.EndsWithScan
            ? [new HitsInScan(plan)]
            : [new LikelyHits(Name, batch => batch.RowsUpTo(LikelyUpTo(plan.Options)))];

    IEnumerable<Stage<AdjustedRows>> IFollows.StagesAfter(JobPlan plan) =>
        [Stage.ByShard<AdjustedRows>(Name, HitSearch.Run)];

    /// <summary>
    /// Only weights or pi0 can make a hit of a p-value above alpha. A job that reads its text twice
    /// anyway saves memory instead: BH's hits stay below a quarter of alpha unless a quarter of the rows are hits.
    /// </summary>
    private static double LikelyUpTo(JobOptions options) => options.Output is null ? options.Alpha : options.Alpha / 4;
}
