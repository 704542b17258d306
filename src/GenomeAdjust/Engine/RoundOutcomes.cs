using GenomeAdjust.Engine.Routes;
using GenomeAdjust.Methods.Families;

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

    /// <summary>The first method's results for all rows of a round that has one shard.</summary>
    public static double[] ReadAll(this Round round)
    {
        BlockReader read = round.Route.Results(0, 0);
        double[] keys = new double[round.Plan.ShardRows[0]];
        round.Workers.Run(
            round.Plan.Blocks(0),
            block => read(block, keys.AsSpan(block * round.Plan.BlockRows, round.Plan.RowsIn(0, block)))
        );
        return keys;
    }

    private static IEnumerable<int> FirstRanges(Round round) =>
        Enumerable.Range(0, round.Plan.Ranges.Length).Where(r => round.Plan.Ranges[r].Slice == 0);
}
