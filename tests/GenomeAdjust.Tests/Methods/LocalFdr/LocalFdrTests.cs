using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Methods.LocalFdr;

namespace GenomeAdjust.Tests;

public class LocalFdrTests
{
    /// <summary>These are probabilities and no p-values, and qvalue's own optimizer moves them by about 1e-5.</summary>
    private const double Tolerance = 1e-4;

    [Theory]
    [InlineData("few")]
    [InlineData("signal")]
    [InlineData("ones")]
    [InlineData("ties")]
    [InlineData("large")]
    public void Equals_qvalue(string name)
    {
        var rows = ReferenceTable.Read("lfdr.tsv").FindAll(row => row["case"] == name);
        double[] p = name == "large" ? Mixture(1_000_000, every: 500, power: 12) : rows.Numbers("p");
        double[] lfdr = PValues.Adjust(p, Method.LocalFdr);
        Assert.All(rows, row => Assert.Equal(row.Number("lfdr"), lfdr[(int)row.Number("row") - 1], Tolerance));
        double[] rising = [.. p.Zip(lfdr).OrderBy(pair => pair.First).Select(pair => pair.Second)];
        Assert.Equal(rising.Order(), rising);
    }

    [Fact]
    public void Absent_tests_count_as_ones()
    {
        double[] p = Shapes.Make("signal", 3000);
        double[] padded = PValues.Adjust([.. p, .. Enumerable.Repeat(1.0, 500)], Method.LocalFdr);
        Relative.Equal(padded[..3000], PValues.Adjust(p, Method.LocalFdr, new AdjustOptions { Tests = 3500 }), 1e-9);
    }

    /// <summary>
    /// The density of this mixture is known, and so is the true rate. Each p-value stands for a thousand, which makes
    /// the spike so narrow that a spline through it swings below 0.
    /// </summary>
    [Fact]
    public void Among_billions_a_spike_of_tiny_p_values_does_not_spread()
    {
        const int Copies = 1000;
        double[] p =
        [
            .. Mixture(2_000_000, every: 20, power: 3).Select((value, row) => row % 5 == 0 ? 1e-30 : value).Order(),
        ];
        Blob[] surveys =
        [
            ArrayBlob.Of([
                .. ProbitCell
                    .Of(p)
                    .Select(cell => cell with { Count = cell.Count * Copies, Offsets = cell.Offsets * Copies }),
            ]),
        ];
        var facts = new FamilyFacts { Count = 2_000_000L * Copies, Tests = 2_000_000L * Copies };
        var procedure = new LocalFdrProcedure(new Pi0Rule(Stated: 0.75));
        double[] lfdr = new double[p.Length];
        procedure.Adjust(
            new Slice(p, 0, facts.Tests),
            facts,
            new Neighbours(0, surveys, procedure.Carry(surveys, facts)),
            lfdr
        );
        foreach (int row in new[] { 1e-5, 1e-3, 0.1 }.Select(value => Array.FindIndex(p, found => found >= value)))
            Assert.Equal(0.75 / (0.75 + 0.05 / 3 * Math.Pow(p[row], -2.0 / 3)), lfdr[row], 0.02);
    }

    [Fact]
    public void A_family_without_a_spread_gets_results()
    {
        Assert.Equal([double.NaN, 1], PValues.Adjust([double.NaN, 1e-9], Method.LocalFdr));
        foreach (double p in new[] { 0, 0.5, 1 })
            Assert.All(PValues.Adjust([p, p, p], Method.LocalFdr), rate => Assert.InRange(rate, double.Epsilon, 1));
    }

    private static double[] Mixture(int count, int every, int power) =>
        [.. Enumerable.Range(1, count).Select(i => Math.Pow((i - 0.5) / count, i % every == 0 ? power : 1))];
}
