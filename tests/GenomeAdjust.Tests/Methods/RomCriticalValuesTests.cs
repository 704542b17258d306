using GenomeAdjust.Methods;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tests.Procedures;

public class RomCriticalValuesTests
{
    [Fact]
    public void Critical_values_match_mutoss()
    {
        double[] expected = ReferenceTable.Read("rom.tsv").Numbers("critical");
        Relative.Equal(expected, RomCriticalValues.At(0.05, expected.Length), 1e-9);
    }

    [Fact]
    public void A_p_value_on_a_high_precision_critical_value_is_adjusted_to_its_alpha()
    {
        foreach (var row in ReferenceTable.Read("rom_adjusted.tsv"))
        {
            double[] adjusted = Adjust([row.Number("critical")], (int)row.Number("k"));
            Relative.Equal(row.Number("alpha"), adjusted[0], 1e-12, $"k = {row["k"]}");
        }
    }

    [Theory]
    [InlineData("wright")]
    [InlineData("six_a")]
    [InlineData("ties")]
    [InlineData("convex")]
    public void Adjusted_p_is_the_least_alpha_at_which_stepping_up_rejects(string name)
    {
        double[] p = [.. ReferenceTable.Read("adjusted.tsv").Where(row => row["case"] == name).Numbers("p").Order()];
        double[] adjusted = Adjust([.. p.Select(Key.FromP)], p.Length);
        for (int i = 0; i < p.Length; i++)
        {
            double alpha = Key.ToP(adjusted[i]);
            if (alpha < 1)
                Assert.True(Rejections(p, alpha * (1 + 1e-12)) > i, $"rank {i} is not rejected");
            if (alpha > 0)
                Assert.True(Rejections(p, alpha * (1 - 1e-12)) <= i, $"rank {i} is rejected sooner");
        }
    }

    [Fact]
    public void Tiny_keys_are_multiplied_as_by_Hochberg() =>
        Relative.Equal([Key.Zero, -399, 9e-300], Adjust([Key.Zero, -400, 1e-300], 11), 1e-15);

    [Fact]
    public void More_tests_mean_padding_with_ones()
    {
        double[] p = [0.001, 0.02, 0.02, 0.15, 0.9];
        Assert.Equal(Adjust([.. p, 1, 1, 1], 8)[..5], Adjust(p, 8));
    }

    private static double[] Adjust(double[] sortedKeys, int tests)
    {
        var adjusted = new double[sortedKeys.Length];
        RomCriticalValues.Adjust(sortedKeys, tests, adjusted);
        return adjusted;
    }

    private static int Rejections(double[] sorted, double alpha)
    {
        double[] critical = RomCriticalValues.At(alpha, sorted.Length);
        int count = sorted.Length;
        while (count > 0 && sorted[count - 1] > critical[sorted.Length - count])
            count--;
        return count;
    }
}
