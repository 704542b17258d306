using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>Adjusts the groups' p-values, unless a table gives them, and counts their significant rows.</summary>
internal sealed class AcrossStages : IScans, IFollows
{
    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        plan.Study is { DecidesInScan: true } study ? [new ThresholdScan(study.Table!, study.OfTable!)] : [];

    IEnumerable<Stage<AdjustedRows>> IFollows.StagesAfter(JobPlan plan)
    {
        if (plan.Study!.OfTable is null)
            yield return Stage.Once<AdjustedRows>("across", AdjustGroups);
        if (!plan.Study.DecidesInScan)
            yield return Stage.ByShard<AdjustedRows>("thresholds", CountRows);
    }

    private static (int Column, GroupResults Groups)[] All(AdjustedRows rows) =>
        [
            .. from column in Enumerable.Range(0, rows.Plan.PColumns.Length)
            from method in rows.Plan.Deciding
            select (column, rows.Plan.Study!.Results(rows, column, method)),
        ];

    private static void AdjustGroups(AdjustedRows rows)
    {
        (int Column, GroupResults Groups)[] all = All(rows);
        GroupCountCheck.Run(rows, all);
        foreach ((_, GroupResults groups) in all)
            groups.Round.Run();
    }

    private static void CountRows(AdjustedRows rows, Shard shard)
    {
        foreach ((_, GroupResults groups) in All(rows))
            groups.CountRows(shard);
    }
}
