using GenomeAdjust.Engine;
using GenomeAdjust.Filtering;

namespace GenomeAdjust.Tests;

public class IndependentFilteringTests
{
    [Theory]
    [InlineData("counts")]
    [InlineData("ties")]
    [InlineData("weak")]
    [InlineData("zeros")]
    public void Equals_DESeq2_however_the_family_is_cut(string name)
    {
        var rows = ReferenceTable.Read("deseq2.tsv").FindAll(row => row["case"] == name);
        foreach (int size in new[] { 7, 100, 5000 })
        {
            var options = new AdjustOptions { Alpha = 0.1, Sizes = new RangeSizes(size, size) };
            FilteredResult result = PValues.AdjustFiltered(rows.Numbers("pvalue"), rows.Numbers("baseMean"), options);
            Relative.Equal(rows.Numbers("padj"), result.Adjusted.ToArray());
            Relative.Equal(rows[0].Number("cutoff"), result.Cutoff);
        }
    }

    [Fact]
    public void Lowess_equals_R()
    {
        // R: lowess(1:12, y, f = 5 / 12)$y.
        double[] y = [2, 4, 6, 7, 30, 9, 12, 11, 15, 14, 10, 3];
        double[] expected =
        [
            2.0913583776,
            3.93382437034,
            5.71261504766,
            7,
            8,
            9,
            10.882428188,
            12.4923875755,
            13.5082015792,
            13.2104725064,
            8.68601861383,
            3.80370161011,
        ];
        Relative.Equal(
            expected,
            Lowess.Fit([.. Enumerable.Range(1, 12).Select(x => (double)x)], y, neighbours: 5),
            1e-9
        );
    }

    [Fact]
    public void Only_a_row_without_p_may_lack_its_covariate()
    {
        Assert.Equal(
            [0.02, double.NaN, 0.5],
            PValues.AdjustFiltered([0.01, double.NaN, 0.5], [1, double.NaN, 2]).Adjusted.ToArray()
        );
        Assert.True(double.IsNaN(PValues.AdjustFiltered([], []).Cutoff));
        Assert.Throws<ArgumentOutOfRangeException>(() => PValues.AdjustFiltered([0.1], [double.NaN]));
        Assert.Throws<ArgumentOutOfRangeException>(() => PValues.AdjustFiltered([double.NaN], [-1]));
        Assert.Throws<ArgumentException>(() => PValues.AdjustFiltered([0.1], [1, 2]));
        Assert.Throws<ArgumentException>(() => PValues.AdjustFiltered([0.1], [1], new AdjustOptions { Tests = 5 }));
    }
}
