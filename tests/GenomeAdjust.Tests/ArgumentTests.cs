namespace GenomeAdjust.Tests;

public class ArgumentTests
{
    [Theory]
    [InlineData(1.2)]
    [InlineData(-0.1)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    public void A_value_that_is_no_p_value_is_named(double value)
    {
        double[] p = Shapes.Make("gwas", 200_000);
        p[150_001] = value;
        Assert.Contains(
            "150001",
            Assert.Throws<ArgumentOutOfRangeException>(() => PValues.Adjust(p, Method.BH)).Message
        );
    }

    [Fact]
    public void Unsound_settings_are_refused_with_the_reason()
    {
        static string Refusal(Method method, AdjustOptions options) =>
            Assert.Throws<ArgumentException>(() => PValues.Adjust([0.1, 0.2], method, options)).Message;

        Assert.Contains("there are 2", Refusal(Method.BH, new() { Tests = 1 }));
        Assert.Contains("no weighted form", Refusal(Method.Hommel, new() { Weights = new[] { 1.0, 2 } }));
        Assert.Contains("Weight 1 is -2", Refusal(Method.BH, new() { Weights = new[] { 1.0, -2 } }));
        Assert.Contains("Weight 0 is NaN", Refusal(Method.BH, new() { Weights = new[] { double.NaN, 2 } }));
        Assert.Contains("hochberg", Refusal(Method.Rom, new() { Tests = 1_000_000 }));
        Assert.Contains("Alpha", Refusal(Method.BKY, new() { Alpha = 5 }));
    }

    [Fact]
    public void Aliases_name_their_methods()
    {
        Assert.Equal(
            [
                Method.BH,
                Method.BH,
                Method.BY,
                Method.BY,
                Method.Hochberg,
                Method.HolmSidak,
                Method.TwoStageBH,
                Method.BKY,
            ],
            new[]
            {
                "simes",
                "fdr_bh",
                "fdr_by",
                "hommel-stepup",
                "simes-hochberg",
                "Holm_Sidak",
                "fdr_tsbh",
                "fdr_tsbky",
            }.Select(Method.Parse)
        );
        Assert.False(Method.TryParse("homel", out _));
    }

    [Fact]
    public void A_call_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            PValues.Adjust([0.1], Method.BH, new AdjustOptions { CancellationToken = new CancellationToken(true) })
        );

    /// <summary>
    /// R: x = qchisq(p, 1, lower = FALSE); lambda = median(x) / qchisq(0.5, 1); pchisq(x / lambda, 1, lower = FALSE).
    /// </summary>
    [Fact]
    public void Genomic_control_agrees_with_R()
    {
        double[] p = [1e-30, 0.01, 0.2, 0.3, 0.5, 0.9];
        Relative.Equal(2.985657388541732, PValues.Summarize(p).Lambda);
        Relative.Equal(
            [
                2.57063392794032e-11,
                0.136034106496135,
                0.458281724068946,
                0.548625771805274,
                0.696276967266676,
                0.942025221230402,
            ],
            PValues.GenomicControl(p)
        );
        Assert.Equal(p, PValues.GenomicControl(p, lambda: 0.9));
        Assert.Throws<ArgumentException>(() => PValues.GenomicControl(p, options: new() { Tests = 1000 }));
    }
}
