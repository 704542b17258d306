using System.Globalization;

namespace GenomeAdjust.Cli.Tests;

/// <summary>The result is held against what else the file says.</summary>
public class FileCheckTests : Sandbox
{
    [Theory]
    [InlineData("", true)]
    [InlineData("--tests 13714", true)]
    [InlineData("--tests 27428", false)]
    [InlineData("--by cluster --tests 13714", false)]
    [InlineData("--where cluster=0 --tests 13714", false)]
    public void Stacked_clusters_are_not_one_family_of_as_many_tests_as_genes(string options, bool warns)
    {
        Write("in.csv", "p_val,p_val_adj,cluster\n1e-9,1.3714e-5,0\n2e-7,0.0027428,0\n1e-6,0.013714,1\n0.01,1,1\n");
        string log = Run($"adjust in.csv -m bh {options}").Error;
        Assert.Equal(warns, log.Contains("give --by cluster --tests 13714", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("log2FoldChange>1", true)]
    [InlineData("padj<0.5", true)]
    [InlineData("baseMean>10", false)]
    public void Choosing_the_tests_by_their_effect_gets_a_warning(string condition, bool warns)
    {
        string log = Run($"adjust $SAMPLES/guides/deseq2.csv -m bh --where '{condition}'").Error;
        Assert.Equal(warns, log.Contains("by their own outcome", StringComparison.Ordinal));
    }

    /// <summary>R: 2 * pnorm(-c(0.5, 1, 2, 3, 4)), and pnorm(-c(0.5, -1, 2, -3, 4)).</summary>
    [Theory]
    [InlineData("0.617 0.317 0.0455 0.0027 6.33e-5", false)]
    [InlineData("0.309 0.841 0.0228 0.9987 3.17e-5", false)]
    [InlineData("0.0027 0.617 6.33e-5 0.317 0.0455", true)]
    public void P_must_agree_in_order_with_the_statistics(string p, bool warns)
    {
        double[] z = [0.5, -1, 2, -3, 4];
        foreach (
            (string names, Func<double, string> values, string named) in new (string, Func<double, string>, string)[]
            {
                ("BETA SE", value => $"{value / 10} 0.1", "'BETA' over 'SE'"),
                ("OR LOG(OR)_SE", value => $"{Math.Exp(value / 10)} 0.1", "'OR' over 'LOG(OR)_SE'"),
                ("n T_STAT", value => $"9 {value}", "'T_STAT'"),
            }
        )
        {
            Write(
                "in.txt",
                $"{names} P\n" + string.Concat(z.Zip(p.Split(' '), (value, text) => $"{values(value)} {text}\n"))
            );
            string log = Run("adjust in.txt -o out.txt").Error;
            Assert.Equal(warns, log.Contains($"'P' does not agree in order with {named}", StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData(30_000, 30_000, "G17", null)]
    [InlineData(30_000, 30_000, "G3", null)]
    [InlineData(30_000, 2_500, "G17", "implies 30,000 tests, but 2,500")]
    [InlineData(500, 400, "G17", "implies 500 tests, but 400")]
    [InlineData(30_000, 2_500, "G3", "implies about")]
    public void The_files_own_FDR_gives_away_filtered_rows(int tests, int kept, string digits, string? warning)
    {
        var random = new Random(1);
        double[] p = [.. Enumerable.Range(0, tests).Select(_ => Math.Pow(random.NextDouble(), 4))];
        double limit = p.Order().ElementAt(kept - 1);
        string Text(double value) => value.ToString(digits, CultureInfo.InvariantCulture);
        Write(
            "in.csv",
            "pvalue,FDR\n"
                + string.Concat(
                    p.Zip(Oracle.Adjust("bh", p))
                        .Where(row => row.First <= limit)
                        .Select(row => $"{Text(row.First)},{Text(row.Second)}\n")
                )
        );
        string log = Run("adjust in.csv -o out.csv").Error;
        Assert.Equal(warning is not null, log.Contains("implies", StringComparison.Ordinal));
        Assert.Contains(warning ?? "", log);
        Assert.DoesNotContain("implies", Run($"adjust in.csv -o out.csv --tests {tests}").Error);
    }

    [Theory]
    [InlineData("bh", 4, true)]
    [InlineData("holm", 1, false)]
    [InlineData("by", 1, false)]
    public void So_does_it_after_a_filter_on_another_column(string method, int keptOfNulls, bool warns)
    {
        var random = new Random(2);
        double[] p = [.. Enumerable.Range(0, 400).Select(row => Math.Pow(random.NextDouble(), row < 60 ? 12 : 1))];
        IEnumerable<string> rows = p.Zip(Oracle.Adjust(method, p))
            .Where((_, row) => row < 60 || row % keptOfNulls == 0)
            .Select(row => $"{row.First},{row.Second}\n");
        string log = Run($"adjust {Write("in.csv", "P.Value,adj.P.Val\n" + string.Concat(rows))} -o out.csv").Error;
        Assert.Equal(warns, log.Contains("implies", StringComparison.Ordinal));
    }

    /// <summary>R: log(2 * pnorm(-c(1, 2, 3))).</summary>
    [Fact]
    public void The_statistics_give_away_a_logarithms_base()
    {
        Write("in.txt", "Effect StdErr log(P)\n1 1 -1.14787\n2 1 -3.09004\n3 1 -5.91458\n");
        Refuses("adjust in.txt -o out.txt", 3, "natural logarithms");
        Assert.Contains("natural logarithms", Run("adjust in.txt -o out.txt -q --scale log10").Error);
        Assert.DoesNotContain("logarithms", Run("adjust in.txt -o out.txt -q --scale ln").Error);
    }

    /// <summary>R: pchisq(c(3, 9, 20), c(1, 9, 30), lower.tail = FALSE).</summary>
    [Theory]
    [InlineData("CHISQ DF P\n3 1 0.0833\n9 9 0.437\n20 30 0.917\n")]
    [InlineData("t P\n3 0.0833\n9 0.437\n20 0.917\n")]
    public void Columns_that_need_not_follow_p_raise_no_alarm(string text) =>
        Assert.DoesNotContain("agree", Run($"adjust {Write("in.txt", text)} -o out.txt").Error);

    [Theory]
    [InlineData("P anova_pvalue", true)]
    [InlineData("pval_afr meta_pval", true)]
    [InlineData("Pvalue Pvalue_Burden", false)]
    [InlineData("P_BOLT_LMM P_LINREG", false)]
    public void A_known_name_does_not_win_unseen_over_an_unknown_test(string header, bool warns)
    {
        string log = Run($"adjust {Write("in.txt", $"{header}\n0.5 0.01\n")} -o out.txt -q").Error;
        Assert.Equal(warns, log.Contains("-p settles", StringComparison.Ordinal));
    }

    [Fact]
    public void Cuffdiffs_status_counts_after_columns_were_dropped()
    {
        Run($"adjust {Write("in.txt", "status p_value\nOK 0.01\nNOTEST 1\n")} -o out.tsv -m bh");
        Relative.Equal([0.01, double.NaN], Numbers("out.tsv", "p_value_bh"));
    }

    [Fact]
    public void So_does_its_own_Bonferroni_column()
    {
        Write("in.csv", "p_val,p_val_adj,cluster\n1e-9,1.3714e-5,0\n2e-7,0.0027428,0\n1e-6,0.013714,1\n0.01,1,1\n");
        Assert.Contains("--tests 13714", Run("adjust in.csv -o out.csv --by cluster").Error);
    }

    [SkippableFact]
    public void Enrichr_counts_more_terms_than_it_writes() =>
        Assert.Contains(
            "5,103 tests, but 2,734",
            Run($"adjust {Shared("real/enrichr_IFNg_vs_naive.txt")} -o out.tsv").Error
        );

    [Fact]
    public void Other_tests_are_named()
    {
        Write("in.txt", "P-value HetPVal FDR\n0.01 0.5 0.01\n");
        Assert.Contains("'HetPVal' (heterogeneity)", Run("adjust in.txt -o out.txt --summary s.json").Error);
        Assert.Equal("""["HetPVal"]""", Json("s.json")["columns"][0]["other_tests"].ToJsonString());
    }

    [Fact]
    public void Rows_that_combine_others_are_not_pooled_unseen()
    {
        Write("in.tsv", "Region\tGroup\tPvalue\nA\tlof\t0.01\nA\tmissense\t0.2\nA\tCauchy\t0.02\n");
        Assert.Contains("--where Group=Cauchy", Run("adjust in.tsv -o out.tsv").Error);
        foreach (string option in new[] { "--where Group=Cauchy", "--where Group=lof", "--by Group" })
            Assert.Equal("", Run($"adjust in.tsv -o out.tsv -q {option}").Error);
    }

    [Theory]
    [InlineData("LOG10P", 60, 0.5)]
    [InlineData("LOG10P", 3, 1e-6)]
    [InlineData("my_log10_p", 1, 0.5)]
    [InlineData("-10*log10(pvalue)", 60, 0.5)]
    public void A_name_does_not_make_logarithms_of_plain_values(string name, int rows, double first)
    {
        Write("in.txt", $"{name}\n{first}\n{string.Concat(Enumerable.Repeat("0.3\n", rows - 1))}");
        Refuses($"adjust in.txt -o out.txt -p '{name}'", 3, "--scale p");
    }

    /// <summary>R: -log10(2 * pnorm(-0.5)) is 0.2097.</summary>
    [Fact]
    public void Small_logarithms_pass_where_the_file_bears_them_out()
    {
        Write("in.txt", $"BETA SE LOG10P\n{string.Concat(Enumerable.Repeat("0.05 0.1 0.2097\n", 60))}");
        Assert.DoesNotContain("--scale", Run("adjust in.txt -o out.txt").Error);
        Assert.Contains("--scale p", Run($"adjust {Write("few.txt", "LOG10P\n0.2\n0.7\n")} -o out.txt").Error);
    }

    [Fact]
    public void Each_row_takes_the_finer_of_a_plain_p_and_its_logarithm()
    {
        Write("in.txt", "pval mlogp\n0.0124 1.91\n0.4567 0.34\n0.2345 0.63\n0.0001 4.23\n0.0000 9.00\n");
        Run("adjust in.txt -o out.tsv -m bonferroni");
        Relative.Equal([0.062, 1, 1, 5 * Math.Pow(10, -4.23), 5e-9], Numbers("out.tsv", "pval_bonferroni"));
    }
}
