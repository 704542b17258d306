namespace GenomeAdjust.Tests;

/// <summary>The values that R and published tables give.</summary>
public class ReferenceTests
{
    private static readonly ILookup<string, Dictionary<string, string>> Cases = ReferenceTable
        .Read("adjusted.tsv")
        .ToLookup(row => row["case"]);

    public static TheoryData<string> Methods => [.. Oracle.Basic, "hommel-robust"];

    [Theory, MemberData(nameof(Methods))]
    public void Agrees_with_R(string method)
    {
        foreach (var rows in Cases)
        {
            var options = new AdjustOptions { Tests = (long)rows.First().Number("tests") };
            double[] adjusted = PValues.Adjust(rows.Numbers("p"), Method.Parse(method), options);
            double tolerance = method is "bh" or "holm" or "hochberg" or "bonferroni" ? 0 : 1e-12;
            Relative.Equal(rows.Numbers(method.Replace('-', '_')), adjusted, tolerance, rows.Key);
        }
    }

    [Theory]
    [InlineData("bonferroni", new[] { .01766, .04009, .41643, .83417, .83417, 1 })]
    [InlineData("holm", new[] { .01766, .03341, .27762, .41709, .41709, .70222 })]
    [InlineData("hochberg", new[] { .01766, .03341, .27762, .27806, .27806, .70222 })]
    [InlineData("hommel", new[] { .01766, .03341, .20821, .27806, .27806, .70222 })]
    [InlineData("sidak", new[] { .01753, .03942, .35052, .59268, .59268, .99930 })]
    [InlineData("hochberg-sidak", new[] { .01753, .03296, .25003, .25873, .25873, .70222 })]
    public void Reproduces_Wrights_table_3(string method, double[] printed) =>
        Assert.Equal(
            printed,
            PValues
                .Adjust([.. Cases["wright"].Numbers("p").Order()], Method.Parse(method))
                .Select(p => Math.Round(p, 5))
        );

    [Theory]
    [InlineData("qvalue", 1e-4)]
    [InlineData("tsbh", 1e-12)]
    [InlineData("bky", 1e-12)]
    public void Adaptive_methods_agree_with_R_and_statsmodels(string method, double tolerance)
    {
        var rows = ReferenceTable.Read("adaptive.tsv");
        Relative.Equal(rows.Numbers(method), PValues.Adjust(rows.Numbers("p"), Method.Parse(method)), tolerance);
        Relative.Equal(rows[0].Number("pi0"), PValues.Summarize(rows.Numbers("p")).Pi0, 1e-4);
    }

    [Fact]
    public void True_discoveries_agree_with_the_hommel_package()
    {
        double[] p = Cases["mixed"].Numbers("p");
        foreach (var row in ReferenceTable.Read("discoveries.tsv"))
        {
            int[] set =
            [
                .. Enumerable
                    .Range(0, p.Length)
                    .Where(i =>
                        row["set"] switch
                        {
                            "all" => true,
                            "first_100" => i < 100,
                            _ => p[i] < 0.01,
                        }
                    ),
            ];
            foreach (int rangeRows in new[] { 50, 5000 })
            {
                var options = new AdjustOptions { Alpha = row.Number("alpha"), Sizes = new(rangeRows, rangeRows) };
                Assert.Equal(row.Number("size"), set.Length);
                Assert.Equal(row.Number("simes"), PValues.TrueDiscoveries(p, set, robust: false, options));
                Assert.Equal(row.Number("robust"), PValues.TrueDiscoveries(p, set, robust: true, options));
                if (row["set"] == "all")
                    Assert.Equal(row.Number("simes"), PValues.Summarize(p, options).TrueDiscoveries);
            }
        }
    }

    [Theory]
    [InlineData("bh", new[] { 0.01, double.NaN, 0.04 }, null, new[] { 0.02, double.NaN, 0.04 })]
    [InlineData("fdr", new[] { 0.001, 0.03, 0.03, 0.03, 0.09 }, null, new[] { 0.005, 0.0375, 0.0375, 0.0375, 0.09 })]
    [InlineData("hommel", new[] { 0.02, 0.03, 0.07 }, null, new[] { 0.045, 0.06, 0.07 })]
    [InlineData("Sidak", new[] { 1e-20, 0.5 }, null, new[] { 2e-20, 0.75 })]
    [InlineData("FDR-BH", new[] { 1e-5, 2e-4 }, 1000L, new[] { 0.01, 0.1 })]
    [InlineData("hommel", new[] { 1e-4 }, 500L, new[] { 0.05 })]
    [InlineData("bh", new[] { 1.0000000000000002 }, null, new[] { 1.0 })]
    [InlineData("hommel", new[] { 1e-15, 3e-15 }, 1_000_000_000_000, new[] { 1e-3, 3e-3 * (1 - 1e-12) })]
    [InlineData("by", new[] { 1e-15 }, 3_000_000_000L, new[] { 3e-6 * 22.399093790682720 })]
    [InlineData("holm", new double[0], null, new double[0])]
    [InlineData("hommel", new[] { double.NaN }, null, new[] { double.NaN })]
    public void Gives_the_worked_examples(string method, double[] p, long? tests, double[] expected) =>
        Relative.Equal(expected, PValues.Adjust(p, Method.Parse(method), new AdjustOptions { Tests = tests }));

    [Fact]
    public void Qvalue_takes_pi0_as_given_or_as_1_where_it_cannot_be_estimated()
    {
        double[] p = [.. Enumerable.Range(0, 95).Select(i => i / 100.0)];
        double[] bh = Oracle.Adjust("bh", p);
        Assert.Equal(bh, PValues.Adjust(p, Method.QValue));
        Assert.Equal(bh.Select(q => q / 2), PValues.Adjust(p, Method.QValue, new AdjustOptions { Pi0 = 0.5 }));
    }
}
