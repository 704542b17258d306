using System.Numerics;

namespace GenomeAdjust.Means;

/// <summary>
/// Closed testing of pairs. Equality is transitive, so the only intersections are the partitions of the groups into
/// blocks of equal means. A pair takes the largest p-value over the partitions that keep it in one block.
/// A set of pairs is a set of bits, from the smallest p-value up.
/// </summary>
internal static class ClosedPairs
{
    /// <summary>Ten groups have 115,975 partitions, and their 45 pairs fit in a word.</summary>
    public const int MaxGroups = 10;

    public static double[] ByF(Anova anova)
    {
        int groups = anova.Groups.Length;
        int[] order = anova.PairsByP();
        ulong[] pairsIn = PairsInEachBlock(anova, order);
        double[] squaresIn = SquaresInEachBlock(anova.Groups);

        // At given degrees of freedom the least sum of squares has the largest p, so few F tests are needed.
        var leastSquares = new double[groups * order.Length];
        Array.Fill(leastSquares, double.PositiveInfinity);
        Groupings.ForEach(
            groups,
            blocks =>
            {
                ulong pairs = 0;
                double squares = 0;
                foreach (int block in blocks)
                    (pairs, squares) = (pairs | pairsIn[block], squares + squaresIn[block]);

                Span<double> least = leastSquares.AsSpan((groups - blocks.Length) * order.Length, order.Length);
                for (; pairs != 0; pairs &= pairs - 1)
                    least[Lowest(pairs)] = Math.Min(least[Lowest(pairs)], squares);
            }
        );

        var adjusted = new double[order.Length];
        for (int rank = 0; rank < order.Length; rank++)
        {
            ref double p = ref adjusted[order[rank]];
            for (int df = 1; df < groups; df++)
                p = Math.Max(p, anova.FTest(leastSquares[df * order.Length + rank], df));
        }
        return adjusted;
    }

    public static double[] BySimes(Anova anova)
    {
        int[] order = anova.PairsByP();
        ulong[] pairsIn = PairsInEachBlock(anova, order);
        double[] sorted = Array.ConvertAll(order, pair => anova.Pairs[pair].P);

        var adjusted = new double[order.Length];
        Groupings.ForEach(
            anova.Groups.Length,
            blocks =>
            {
                ulong pairs = 0;
                foreach (int block in blocks)
                    pairs |= pairsIn[block];

                double simes = Simes(sorted, pairs);
                for (; pairs != 0; pairs &= pairs - 1)
                {
                    ref double p = ref adjusted[order[Lowest(pairs)]];
                    p = Math.Max(p, simes);
                }
            }
        );
        return adjusted;
    }

    private static double Simes(double[] sorted, ulong pairs)
    {
        double count = BitOperations.PopCount(pairs);
        double least = 1;
        for (int rank = 1; pairs != 0; pairs &= pairs - 1, rank++)
            least = Math.Min(least, count / rank * sorted[Lowest(pairs)]);
        return least;
    }

    private static ulong[] PairsInEachBlock(Anova anova, int[] order)
    {
        var pairsIn = new ulong[1 << anova.Groups.Length];
        for (int rank = 0; rank < order.Length; rank++)
        {
            GroupPair pair = anova.Pairs[order[rank]];
            int both = (1 << pair.First) | (1 << pair.Second);
            for (int block = both; block < pairsIn.Length; block = (block + 1) | both)
                pairsIn[block] |= 1UL << rank;
        }
        return pairsIn;
    }

    private static double[] SquaresInEachBlock(GroupSummary[] groups)
    {
        var squaresIn = new double[1 << groups.Length];
        Span<GroupSummary> members = stackalloc GroupSummary[groups.Length];
        for (uint block = 1; block < squaresIn.Length; block++)
        {
            int count = 0;
            for (uint rest = block; rest != 0; rest &= rest - 1)
                members[count++] = groups[Lowest(rest)];
            squaresIn[block] = Anova.SquaresBetween(members[..count]);
        }
        return squaresIn;
    }

    private static int Lowest(ulong set) => BitOperations.TrailingZeroCount(set);
}
