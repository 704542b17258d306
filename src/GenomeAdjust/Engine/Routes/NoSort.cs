using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Engine.Routes;

/// <summary>Bonferroni's value needs only the size of the family, so each is computed when it is asked for.</summary>
internal sealed class NoSort(Round round) : Route
{
    /// <summary>[shard]</summary>
    private static readonly Slot<MethodOutcome> ShardOutcome = new("shard-outcome");

    public static bool Suits(Round round) =>
        round.Sizes.Buckets > 0
        && round.Adjustment is { KeepOutcomes: false, Payload: null, Procedures: [{ IsBonferroni: true }] };

    public override void Partition(int shard)
    {
        RoundInput input = round.Input(shard);
        var outcomes = new MethodOutcome[round.Plan.Blocks(shard)];
        round.Workers.Run(
            outcomes.Length,
            block =>
            {
                using Rows rows = Read(input, shard, block);
                using Scratch<double> adjusted = Scratch.Of<double>(rows.Keys.Length);
                Multiply(rows, adjusted.Span);
                outcomes[block] = Outcome(rows.Keys, adjusted.Span);
            }
        );
        round.Put(ShardOutcome[shard], Merged(outcomes));
    }

    public override void Carry() =>
        round.Put(
            RoundSlots.Totals[0][0],
            new MethodTotal(
                Merged(Enumerable.Range(0, round.Shards).Select(shard => round.Get(ShardOutcome[shard]).Single())),
                WithoutPi0: 0
            )
        );

    public override BlockReader Results(int shard, int method)
    {
        RoundInput input = round.Input(shard);
        return (block, adjusted) =>
        {
            using Rows rows = Read(input, shard, block);
            Multiply(rows, adjusted);
        };
    }

    private static MethodOutcome Merged(IEnumerable<MethodOutcome> outcomes) =>
        outcomes.Aggregate(MethodOutcome.None, (all, next) => all.Merge(next));

    private Rows Read(RoundInput input, int shard, int block)
    {
        var rows = new Rows(round.Plan.RowsIn(shard, block), round.Families, meaning: null);
        rows.Read(input, (long)block * round.Plan.BlockRows);
        return rows;
    }

    private void Multiply(Rows rows, Span<double> adjusted)
    {
        ReadOnlySpan<double> keys = rows.Keys;
        ReadOnlySpan<int> families = rows.Families;
        int family = -1;
        double tests = 0;
        for (int row = 0; row < keys.Length; row++)
        {
            if ((families.IsEmpty ? 0 : families[row]) is var own && own != family)
                tests = round.Adjustment.Multiplier(family = own, round.Plan.Counts[own]);
            double product = double.IsNaN(keys[row]) ? double.NaN : Key.Times(keys[row], tests);
            adjusted[row] = product > 1 ? 1 : product;
        }
    }

    private MethodOutcome Outcome(ReadOnlySpan<double> keys, ReadOnlySpan<double> adjusted)
    {
        MethodOutcome outcome = MethodOutcome.None;
        double alpha = round.Adjustment.Alpha;
        for (int row = 0; row < keys.Length; row++)
        {
            if (adjusted[row] <= alpha)
                outcome = outcome.Merge(new(1, keys[row], adjusted[row], NullEstimate.None, 0));
        }
        return outcome;
    }
}
