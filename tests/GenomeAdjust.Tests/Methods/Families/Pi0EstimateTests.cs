using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Tests.Families;

public class Pi0EstimateTests
{
    [Fact]
    public void Matches_the_qvalue_package()
    {
        var rows = ReferenceTable.Read("adaptive.tsv");
        Relative.Equal(rows[0].Number("pi0"), Estimate(rows.Numbers("p")), 1e-4);
    }

    [Theory]
    [InlineData(0, 0.05)]
    [InlineData(2, 0.15000000000000002)]
    [InlineData(11, 0.60000000000000009)]
    [InlineData(18, 0.95)]
    public void Thresholds_are_the_doubles_that_R_uses(int index, double expected) =>
        Assert.Equal(expected, Pi0Estimate.Threshold(index));

    [Fact]
    public void Is_capped_at_one() => Assert.Equal(1, Estimate([0.96, 0.97, 0.99]));

    [Fact]
    public void Is_missing_when_no_p_value_reaches_the_last_threshold() =>
        Assert.Equal(double.NaN, Estimate([0.01, 0.5, 0.94]));

    [Fact]
    public void Is_missing_when_the_spline_ends_below_zero() =>
        Assert.Equal(double.NaN, Estimate([.. Enumerable.Repeat(0.42, 10_000), 0.99]));

    private static double Estimate(double[] p)
    {
        var thresholds = Enumerable.Range(0, Pi0Estimate.Thresholds).Select(Pi0Estimate.Threshold);
        return Pi0Estimate.FromCounts([.. thresholds.Select(low => p.LongCount(value => value >= low))], p.Length);
    }
}
