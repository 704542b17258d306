namespace GenomeAdjust.Tests;

public class PermutationTests
{
    private const int Permutations = 200;
    private static readonly double[] Observed = Shapes.Make("ties", 300);
    private static readonly double[][] Permuted =
    [
        .. Observed.Select(
            (_, test) =>
                Shapes.Make("gwas", Permutations, test).Select(p => Math.Round(double.IsNaN(p) ? 1 : p, 3)).ToArray()
        ),
    ];

    [Fact]
    public void Single_step_counts_the_permutations_with_a_smaller_minimum()
    {
        double[] minima = [.. Enumerable.Range(0, Permutations).Select(b => Permuted.Min(row => row[b]))];
        Assert.Equal(
            Observed.Select(p => (1.0 + minima.Count(least => least <= p)) / (Permutations + 1)),
            PValues.Adjust(Observed, Method.WestfallYoung(minima))
        );
    }

    [Fact]
    public void Step_down_takes_the_minima_over_the_remaining_tests()
    {
        int[] order = [.. Enumerable.Range(0, Observed.Length).OrderBy(i => Observed[i])];
        double[] expected = new double[order.Length];
        double largest = 0;
        for (int rank = 0; rank < order.Length; rank++)
        {
            int count = Enumerable
                .Range(0, Permutations)
                .Count(b => order[rank..].Any(i => Permuted[i][b] <= Observed[order[rank]]));
            expected[order[rank]] = largest = Math.Max(largest, (1.0 + count) / (Permutations + 1));
        }
        Method method = Method.WestfallYoung(Observed, Permuted);
        Assert.Equal(expected, PValues.Adjust(Observed, method));
        Assert.Equal(expected, PValues.Adjust(Observed, method, new AdjustOptions { Sizes = new(20, 20) }));
    }

    [Fact]
    public void A_table_of_the_wrong_shape_is_refused()
    {
        Assert.Throws<ArgumentException>(() => Method.WestfallYoung(Observed, Permuted[1..]));
        Assert.Throws<ArgumentException>(() =>
            Method.WestfallYoung(
                [0.1, 0.2],
                [
                    [0.1],
                    [0.1, 0.3],
                ]
            )
        );
    }
}
