using GenomeAdjust.Engine.Store;
using GenomeAdjust.Groups;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Pool;

/// <summary>
/// Pooled columns share each round, whose totals are those of all. So what each contributes is counted by itself.
/// </summary>
internal sealed class PoolCounts : IFollows, IReviews
{
    /// <summary>For a shard: [p column], by method.</summary>
    private static readonly Slot<DiscoveryCount> Counted = new("pooled");

    IEnumerable<Stage<AdjustedRows>> IFollows.StagesAfter(JobPlan plan) =>
        [Stage.ByShard<AdjustedRows>("pool", Count)];

    ColumnSummary IReviews.Review(ColumnSummary column, AdjustedRows rows)
    {
        MethodSummary OfColumn(MethodSummary ofAll, int method)
        {
            DiscoveryCount own = DiscoveryCount.Sum(
                rows.Shards.Select(shard => shard.Slots.Get(Counted[column.Index]).ToArray()[method])
            );
            return ofAll with { Discoveries = own.Count, Cutoff = own.Cutoff };
        }

        return rows.Plan.IsPooled ? column with { Methods = [.. column.Methods.Select(OfColumn)] } : column;
    }

    private static void Count(AdjustedRows rows, Shard shard)
    {
        for (int column = 0; rows.Plan.IsPooled && column < rows.Plan.PColumns.Length; column++)
            shard.Slots.Put<DiscoveryCount>(
                Counted[column],
                [
                    .. rows.Options.Methods.Select(
                        (_, method) =>
                            DiscoveryCount.Sum(new ShardVerdict(rows, shard, rows.Verdict(column, method)).Count())
                    ),
                ]
            );
    }
}
