namespace GenomeAdjust.Tests;

/// <summary>Learnt weights and permuted runs, on a caller's arrays.</summary>
public class PowerTests
{
    private readonly Random random = new(5);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Learnt_weights_favour_the_tests_that_have_effects(bool asCategories)
    {
        double[] depth = Draw(20_000, _ => random.NextDouble());
        double[] p = Draw(depth.Length, i => Math.Pow(random.NextDouble(), depth[i] > 0.8 && i % 4 == 0 ? 8 : 1));
        p[7] = double.NaN;
        LearningDesign design = asCategories
            ? new() { Categories = Array.ConvertAll(depth, value => (int)(5 * value)) }
            : new() { Covariate = depth };

        WeightedResult result = PValues.AdjustWithLearntWeights(p, design);
        (double[] adjusted, double[] weights) = (result.Adjusted.ToArray(), result.Weights.ToArray());
        Relative.Equal(Oracle.Weighted("bh", p, weights), adjusted, 1e-11);
        Assert.True(weights.Where((_, i) => depth[i] > 0.8 && i != 7).Average() > 3);
        Assert.Equal(adjusted, PValues.AdjustWithLearntWeights(p, design, new() { Threads = 1 }).Adjusted.ToArray());
    }

    [Fact]
    public void Weights_are_not_learnt_from_the_results_or_from_too_short_a_covariate()
    {
        double[] p = Draw(5000, _ => random.NextDouble());
        Assert.Throws<ArgumentException>(() => PValues.AdjustWithLearntWeights(p, new() { Covariate = p }));
        Assert.Throws<ArgumentException>(() => PValues.AdjustWithLearntWeights(p, new() { Covariate = new double[9] }));
    }

    [Theory]
    [InlineData(40, 1)]
    [InlineData(3000, 7)]
    [InlineData(300_000, 2)]
    public void The_permutation_fdr_agrees_with_its_definition(int tests, int runs)
    {
        double[] p = Draw(tests, i => i % 31 == 0 ? double.NaN : Math.Round(Math.Pow(random.NextDouble(), 2), 3));
        double[] permuted = Draw(tests * runs, i => i % 29 == 0 ? double.NaN : Math.Round(random.NextDouble(), 3));
        Relative.Equal(Oracle.PermutationFdr(p, permuted, runs), PValues.AdjustByPermutedRuns(p, permuted, runs));
    }

    [Fact]
    public void Permuted_runs_that_were_cut_lower_are_refused()
    {
        double[] p = Draw(1000, _ => random.NextDouble());
        Assert.Throws<ArgumentException>(() => PValues.AdjustByPermutedRuns(p, [.. p.Where(x => x < 0.1)], 1));
    }

    private static double[] Draw(int count, Func<int, double> value) => [.. Enumerable.Range(0, count).Select(value)];
}
