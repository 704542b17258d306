using GenomeAdjust.Engine;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tests;

public class TwoLevelTests
{
    private static readonly TwoLevelDesign Acat = new() { Acat = true };
    private static readonly AdjustOptions Logarithms = new() { Scale = PValueScale.NegativeLog10 };

    [Fact]
    public void Beta_quantiles_are_those_of_R()
    {
        foreach (var row in ReferenceTable.Read("beta_quantile.tsv"))
            Relative.Equal(
                row.Number("quantile"),
                new BetaFit(row.Number("shape1"), row.Number("shape2")).Threshold(row.Number("level")),
                1e-9,
                string.Join(' ', row.Values)
            );
    }

    /// <summary>
    /// Beta(a, 1) has the quantile t^(1/a). Beta(1, b) has 1 - (1 - t)^(1/b), which is t / b for a tiny t.
    /// </summary>
    [Theory]
    [InlineData(-100, 0.1, 1, -1000)]
    [InlineData(-5000, 2, 1, -2500)]
    [InlineData(-400, 1, 1e6, -406)]
    public void Beta_quantiles_go_on_where_doubles_end(double log10Level, double a, double b, double log10Quantile) =>
        Relative.Equal(log10Quantile, Key.ToLog10(new BetaFit(a, b).Threshold(Key.FromLog10(log10Level))), 1e-13);

    [Fact]
    public void The_procedure_of_GTEx_is_that_of_R()
    {
        var genes = ReferenceTable.Read("gtex.tsv");
        var design = new TwoLevelDesign
        {
            Across = Method.QValue,
            GroupP = genes.Numbers("p"),
            Fits = genes.Select(gene => new BetaFit(gene.Number("shape1"), gene.Number("shape2"))).ToArray(),
        };
        var options = new AdjustOptions { Pi0Lambda = 0.85 };
        double[] thresholds = PValues.AdjustInTwoLevels([], [], design, options).Thresholds;
        Relative.Equal(genes.Numbers("threshold"), thresholds, 1e-9);

        // Each gene has a row just below its threshold, and one exactly on it.
        double[] p = [.. thresholds.SelectMany(threshold => new[] { Math.BitDecrement(threshold), threshold })];
        TwoLevelResult result = PValues.AdjustInTwoLevels(p, [.. p.Select((_, row) => row / 2)], design, options);
        Relative.Equal(genes.Numbers("q_lambda"), result.GroupAdjusted, 1e-9);
        Assert.Equal(genes.Numbers("q_lambda").SelectMany(q => new[] { q <= 0.05, false }), result.Significant);
    }

    [Fact]
    public void The_bootstrap_is_that_of_R()
    {
        var genes = ReferenceTable.Read("gtex.tsv");
        var options = new AdjustOptions { Pi0Bootstrap = true, Sizes = new(16, 16) };
        Relative.Equal(genes.Numbers("q_bootstrap"), PValues.Adjust(genes.Numbers("p"), Method.QValue, options), 1e-9);
    }

    [Theory]
    [InlineData(0.00195340440577, 0.02, 0.0004, 0.2, 0.1, 0.8)]
    [InlineData(0.9995, 0.9995)]
    [InlineData(0.0, 0.0, 1.0, 0.3)]
    [InlineData(0.5, 0.001, 1.0)]
    [InlineData(2e-200, 1e-200, 0.5)]
    public void The_Cauchy_combination_has_its_known_values(double expected, params double[] p) =>
        Relative.Equal(expected, PValues.AdjustInTwoLevels(p, new int[p.Length], Acat).GroupP[0], 1e-11);

    [Fact]
    public void The_Cauchy_combination_takes_tiny_p_values_weights_and_absent_tests()
    {
        Relative.Equal(
            5000 + Math.Log10(1.1 / 3),
            PValues.AdjustInTwoLevels([5000, 4999, 0], [0, 0, 0], Acat, Logarithms).GroupP[0],
            1e-15
        );
        double[] p = [0.01, 0.7, 0.2];
        double Plain(double[] all, double[] weights) =>
            Math.Atan2(1, all.Zip(weights, (one, weight) => weight / Math.Tan(Math.PI * one)).Sum() / weights.Sum())
            / Math.PI;
        Relative.Equal(
            Plain([.. p, 0.999], [5, 1, 0, 2]),
            PValues
                .AdjustInTwoLevels(p, [0, 0, 0], Acat, new() { Weights = new double[] { 5, 1, 0 }, Tests = 4 })
                .GroupP[0]
        );
    }

    [Fact]
    public void The_Cauchy_combination_has_the_same_bits_in_any_order_and_slices()
    {
        double[] p = Shapes.Make("gwas", 5000);
        int[] groups = new int[p.Length];
        double whole = PValues.AdjustInTwoLevels(p, groups, Acat).GroupP[0];
        Array.Reverse(p);
        Assert.Equal(
            whole,
            PValues.AdjustInTwoLevels(p, groups, Acat, new() { Sizes = new RangeSizes(70, 70) }).GroupP[0]
        );
    }

    [Theory]
    [InlineData("bonferroni", false)]
    [InlineData("sidak", true)]
    [InlineData("holm", false)]
    [InlineData("bh", true)]
    [InlineData("hommel", true)]
    public void Rows_are_decided_as_a_plain_loop_decides_them(string within, bool selective)
    {
        double[] p = [.. Shapes.Make("gwas", 1200).Select(value => double.IsNaN(value) ? 1 : value)];
        double[][] adjusted = [.. p.Chunk(20).Select(rows => Oracle.Adjust(within, rows))];
        double[] groupP = [.. adjusted.Select(rows => rows.Min())];
        bool[] passes = [.. Oracle.Adjust("bh", groupP, tests: 70).Select(q => q <= 0.05)];
        double level = selective ? 0.05 * passes.Count(pass => pass) / 70 : groupP.Where((_, g) => passes[g]).Max();

        var design = new TwoLevelDesign
        {
            Within = Method.Parse(within),
            Selective = selective,
            Groups = 70,
        };
        TwoLevelResult result = PValues.AdjustInTwoLevels(p, [.. p.Select((_, row) => row / 20)], design);
        Assert.Equal(
            p.Select((_, row) => passes[row / 20] && adjusted[row / 20][row % 20] <= level),
            result.Significant
        );
        Assert.Equal(p.Select((value, row) => value <= result.Thresholds[row / 20]), result.Significant);
        if (within == "bonferroni")
            Relative.Equal([.. passes.Select(pass => pass ? level / 20 : double.NaN)], result.Thresholds);
    }

    [Fact]
    public void An_effective_number_of_tests_may_have_a_fraction_and_be_below_the_count()
    {
        double[] p = [0.01, 0.5, double.NaN, 0.9];
        var options = new AdjustOptions { EffectiveTests = 1.5 };
        Relative.Equal([0.015, 0.75, double.NaN, 1], PValues.Adjust(p, Method.Bonferroni, options));
        Relative.Equal([.. p.Select(value => 1 - Math.Pow(1 - value, 1.5))], PValues.Adjust(p, Method.Sidak, options));
        Assert.Throws<ArgumentException>(() => PValues.Adjust(p, Method.BH, options));
        var design = new TwoLevelDesign { EffectiveTests = new[] { 2.5, 7, 3 } };
        Relative.Equal([0.025, 1, 1], PValues.AdjustInTwoLevels(p, [0, 0, 1, 1], design).GroupP);
    }

    [Fact]
    public void A_design_without_meaning_is_refused()
    {
        double[] one = [0.5];
        TwoLevelDesign[] designs =
        [
            new() { GroupP = one, Acat = true },
            new() { Fits = new BetaFit[] { new(1, 9) } },
            new() { GroupP = one, Fits = new BetaFit[] { new(0, 9) } },
            new() { GroupP = new[] { 0.5, 0.1 }, Groups = 1 },
            new() { EffectiveTests = one },
        ];
        Assert.All(
            designs,
            design => Assert.Throws<ArgumentException>(() => PValues.AdjustInTwoLevels([0.1], [0], design))
        );
        Assert.Throws<ArgumentException>(() => PValues.AdjustInTwoLevels([0.1], [-1]));
        Assert.Throws<ArgumentException>(() =>
            PValues.Summarize([0.1], new() { Pi0Lambda = 0.5, Pi0Bootstrap = true })
        );
    }
}
