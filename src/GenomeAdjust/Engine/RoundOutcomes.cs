using GenomeAdjust.Engine.Routes;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Engine;

/// <summary>Reads back what a finished round found.</summary>
internal static class RoundOutcomes
{
    public static MethodTotal Total(this Round round, int method) =>
        Enumerable
            .Range(0, round.Plan.Ranges.Length)
            .Select(r => round.Get(RoundSlots.Totals[r][method]).Single())
            .Aggregate((a, b) => new MethodTotal(a.Outcome.Merge(b.Outcome), a.WithoutPi0 + b.WithoutPi0));

    /// <summary>One for each family, in order.</summary>
    public static IEnumerable<FamilyOutcome> FamilyOutcomes(this Round round) =>
        FirstRanges(round).SelectMany(r => round.Get(RoundSlots.FamilyOutcomes[r]).ToArray());

    /// <summary>One for each family, in order.</summary>
    public static IEnumerable<MethodOutcome> MethodOutcomes(this Round round, int method) =>
        FirstRanges(round)
            .SelectMany(first =>
            {
                MethodOutcome[] outcomes = round.Get(RoundSlots.MethodOutcomes[first][method]).ToArray();
                for (int r = first + 1; r < first + round.Plan.Ranges[first].Slices; r++)
                    outcomes[0] = outcomes[0].Merge(round.Get(RoundSlots.MethodOutcomes[r][method]).Single());
                return outcomes;
            });

    /// <summary>The first method's keys for all rows of a round that has one shard.</summary>
    public static double[] ReadAll(this Round round)
    {
        double[] keys = new double[round.Plan.ShardRows[0]];
        round.ReadAll(0, keys, scale: null);
        return keys;
    }

    /// <summary>The same for any method, put on a scale unless that is null.</summary>
    public static unsafe void ReadAll(this Round round, int method, Span<double> results, PValueScale? scale)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(results.Length, round.Plan.ShardRows[0]);
        BlockReader read = round.Route.Results(0, method);
        fixed (double* pinned = results)
        {
            // A span cannot be captured. Each block is a part of it that no other touches.
            double* start = pinned;
            round.Workers.Run(round.Plan.Blocks(0), block =>
            {
                var rows = new Span<double>(start + (long)block * round.Plan.BlockRows, round.Plan.RowsIn(0, block));
                read(block, rows);
                if (scale is { } wanted)
                    Scales.FromKeys(rows, wanted);
            });
        }
    }

    private static IEnumerable<int> FirstRanges(Round round) =>
        Enumerable.Range(0, round.Plan.Ranges.Length).Where(r => round.Plan.Ranges[r].Slice == 0);
}
