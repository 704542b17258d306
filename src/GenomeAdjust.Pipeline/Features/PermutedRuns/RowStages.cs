using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Methods.PermutedRuns;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.PermutedRuns;

/// <summary>
/// For <c>-m permutation-fdr</c>. A round sorts the permuted p-values of each family, and the main round then counts
/// those up to each real one.
/// </summary>
internal sealed class RowStages(Runs runs) : IScans, IPrepares, IAdjusts
{
    /// <summary>For each group of the permuted runs, the real family of that name, or -1.</summary>
    private static readonly Slot<int> Families = new("null-families");

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [Profile.Scan()];

    IEnumerable<Stage<ScannedRows>> IPrepares.StagesBefore =>
        [.. runs.Scanning, Stage.Once<ScannedRows>("null-check", Check), .. Round.Sorting.Select(OfRound)];

    MethodSettings IAdjusts.Configure(MethodSettings settings, ScannedRows rows)
    {
        var sorted = new Lazy<SortedFamily[]>(() => [.. SortedFamily.All(Sorting(rows, rows.Companion()))]);
        return settings with { PermutedRuns = new PermutationFdr(family => sorted.Value[family], Runs.CountOf(rows)) };
    }

    private static Stage<ScannedRows> OfRound(RoundStage stage) =>
        stage.Spread == Spread.ByShard
            ? Stage.ByCompanionShard(
                $"null-{stage.Name}",
                (rows, nulls, shard) => stage.Run(Sorting(rows, nulls), new(shard.Index, nulls.Shards.Count))
            )
            : new(
                $"null-{stage.Name}",
                stage.Spread,
                (rows, assigned) => stage.Run(Sorting(rows, rows.Companion()), assigned)
            );

    private static Round Sorting(ScannedRows rows, ScannedRows nulls) =>
        nulls.Rounds("sorted", rows.Families, _ => Adjustment.Sorting, (shard, _) =>
            new PermutedRows(nulls.Keys(shard, 0), nulls.Groups(shard), rows.Tally.Columns[0].Largest)
            {
                RealFamilies = rows.Once("null-families", () => rows.Slots.Get(Families).ToArray()),
            }
        )[0];

    private static void Check(ScannedRows rows)
    {
        ScannedRows nulls = rows.Companion();
        rows.Slots.Put<int>(Families, rows.Options.IsGrouped ? FamilyMatch.Of(rows, nulls) : []);
        new RunsCheck(rows, Profile.Of(rows), Profile.Of(nulls), "p-value").Run([.. RunScan.Pieces(nulls)]);
    }
}
