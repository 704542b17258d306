namespace GenomeAdjust.Cli.Tests;

/// <summary>Columns and rows that resemble something which the program looks for, and are not that.</summary>
public class LookalikeTests : Sandbox
{
    /// <summary>As permutation tests of cell pairs give them: mostly 1, and 20 zeros.</summary>
    private const string MostlyOnes = "if(i < 20, 0, if(i < 28, (i - 19) / 1000, 1))";

    [Theory]
    [InlineData("(p < 0.05)::int")]
    [InlineData("1")]
    [InlineData("round(u(i, 1), 2)")]
    public void A_flag_or_a_share_is_no_logarithm_of_p(string other)
    {
        Make($"'g' || i as id, {MostlyOnes} as p, {other} as marked", 800);
        Assert.DoesNotContain("holds the same", Run("adjust in.tsv -m bh -o out.tsv").Error);
        Assert.Equal("20", Show("select count(*) from './out.tsv' where p_bh = 0"));
    }

    [Fact]
    public void A_twin_with_a_large_p_does_not_replace_a_zero()
    {
        Make("if(i = 5000, 0, round(u(i, 1), 2)) as p, if(i = 5000, 0.1, -log10(u(i, 1))) as log_p", 5001);
        Assert.Contains("columns-disagree", Run("adjust in.tsv -m bh -o out.tsv").Error);
        Assert.Equal("1", Show("select count(*) from './out.tsv' where p_bh = 0"));
    }

    [Theory]
    [InlineData("floor(u(i, 1) * 200) / 200 as B_cells, u(i, 2) as T_cells", "-p '*_cells'", "permutation-zeros")]
    [InlineData("u(i, 1) * 6 - 3 as Z, u(i, 2) * 6 - 3 as Z2", "-p Z -p Z2 --scale z", "")]
    public void A_column_that_is_tested_is_no_effect_or_statistic(string columns, string options, string named)
    {
        Make(columns, 3000);
        Assert.Equal(named, WarningsOf($"in.tsv {options}"));
    }

    [Theory]
    [InlineData(25, 1e-4, "filtered-rows")]
    [InlineData(19, 0.05, "filtered-rows")]
    [InlineData(12, 0.2, "")]
    [InlineData(6, 1e-8, "")]
    public void A_short_list_is_a_selection_where_chance_cannot_explain_it(int rows, double largest, string named)
    {
        Make($"u(i, 1) * {largest} as p", rows);
        Assert.Equal(named, WarningsOf("in.tsv"));
    }

    [Fact]
    public void Top_hits_that_were_adjusted_together_are_no_stacked_results()
    {
        Make(
            "'g' || i // 2 as gene, ['a', 'b'][i % 2 + 1] as arm, pow(i + 1, 2) / 1e7 as p, p * 3000 / (i + 1) as fdr",
            40
        );
        Assert.Equal("filtered-rows other-test-count", WarningsOf("in.tsv"));
        Assert.Equal("", WarningsOf("in.tsv --tests 3000"));
    }

    [Fact]
    public void Whole_clusters_are_stacked_results_too()
    {
        Make("'g' || i % 400 as gene, i // 400 as kind, pow(u(i, 1), 4) as p, least(1, p * 400) as p_adj", 2000);
        Assert.Equal("stacked-families", WarningsOf("in.tsv"));
        Assert.Equal("", WarningsOf("in.tsv --by kind --tests 400"));
    }

    [Theory]
    [InlineData("if(u(i, 1) > 0.05, '>0.05', u(i, 1)::text)", false)]
    [InlineData("if(u(i, 1) < 0.05, '<0.05', u(i, 1)::text)", true)]
    public void Lambda_is_given_only_where_the_median_is_no_bound(string p, bool hasLambda)
    {
        Make($"{p} as p", 2000);
        Assert.Equal("bounds", WarningsOf("in.tsv --bounds value"));
        Assert.Equal(hasLambda, Json("s.json")["columns"][0]["lambda"] is not null);
    }

    [Fact]
    public void The_options_for_a_logarithm_without_a_base_can_be_pasted()
    {
        Make("-log10(u(i, 1)) as pValueLog, i + 1 as rnkPV", 50);
        Refuses("adjust in.tsv", 2, "-p pValueLog --scale neglog10");
        Assert.Equal("", WarningsOf("in.tsv -p pValueLog --scale neglog10"));
    }

    private void Make(string columns, int rows) =>
        Sql($"copy (select {columns} from range({rows}) t(i)) to './in.tsv' (delimiter '\t')");
}
