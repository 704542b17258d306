using System.Globalization;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Small files in the shapes that users have reported. The expected values are worked out by hand.</summary>
public class CaseTests : Sandbox
{
    private const double NA = double.NaN;

    [Theory]
    [InlineData("header-blank-for-tab.tsv --separator blanks", "P_bh", new[] { 8e-9, 0.002, 1.6 / 3, 0.8 }, "")]
    [InlineData("header-lacks-last.txt", "P_bh", new[] { 8e-9, 0.002, 1.6 / 3, 0.8 }, "'V8'")]
    [InlineData("header-lacks-annotation.tsv", "pvalue_bh", new[] { 0.03, 0.03, 0.6 }, "'V5'")]
    [InlineData("header-too-long.txt", "p.value_bh", new[] { 0.006, 0.03, 0.6 }, "'Is.SPA', 'N_case'")]
    [InlineData("trailing-tab.tsv", "P.Value_bh", new[] { 0.003, 0.6, 0.03 }, "")]
    [InlineData("tabs-and-blanks.tbl", "P-value_bh", new[] { 6e-8, 0.982, 0.03 }, "")]
    [InlineData("comma-lists.tsv", "P_bh", new[] { 3e-9, 0.00045, 0.02 }, "")]
    [InlineData("permuted-genes.tsv", "p_beta_bh", new[] { 0.00012, 0.315, 0.75 }, "")]
    [InlineData("conditional.cma", "bC_pval_bh", new[] { 0.55, 0.55, 1.8e-6 }, "also holds 'p'")]
    [InlineData("cuffdiff.diff", "p_value_bh", new[] { 0.002, NA, 0.4, NA }, "status is OK")]
    [InlineData("cuffdiff.diff --where 'status=*'", "p_value_bh", new[] { 0.004, 1, 0.8, 1 }, "")]
    [InlineData(
        "log10-in-trait-name.tsv -p log10_IC50_pvalue --scale p",
        "log10_IC50_pvalue_bh",
        new[] { 0.004, 0.04, 2 / 3.0, 0.9 },
        ""
    )]
    [InlineData("rounded-log.tsv", "pvalue_bh", new[] { 0.0496, 0.0498, 0.0374 * 4 / 3, 0.9 }, "")]
    [InlineData("numeric-header.csv", "p_bh", new[] { 0, 0.03, 0.05, 0.05, 0.7 }, "--header yes")]
    [InlineData("numeric-header.csv --header yes", "0_bh", new[] { 0.048, 0.16 / 3, 0.16 / 3, 0.7 }, "")]
    [InlineData("numeric-header-wide.csv -p V2", "0_bh", new[] { 4e-9, 0.02, 0.04, 0.7 }, "--header no")]
    [InlineData("underflow-bound.tsv", "PVALUE_bh", new[] { 0, 0.03, 0.6 }, "1 zero")]
    [InlineData("no-header-missing-first.tsv -p V3", "V3_bh", new[] { NA, 0.02, 0.3 }, "")]
    public void Gives_the_right_values_and_warns_of_what_it_assumed(
        string input,
        string column,
        double[] bh,
        string warning
    )
    {
        string log = Run($"adjust {Case(input)} -m bh -q -o out.parquet").Error;
        Relative.Equal(bh, Numbers("out.parquet", column));
        Assert.Contains(warning, log);
        Assert.Equal(warning == "", log == "");
    }

    [Theory]
    [InlineData("phred.xls", "-10*log10(pvalue)_p_bh", new[] { 1.945494e-5, 3.565004e-12, 0.06682496, 0.2511886 })]
    [InlineData("track.narrowPeak", "V8_p_bh", new[] { 1.261915e-15, 0.003981072 })]
    [InlineData("perseus.txt", "-Log Student's T-test p-value A_B_p_bh", new[] { 1.892872e-4, 0.7943282, 0.04743416 })]
    public void Finds_a_logarithmic_scale(string input, string column, double[] bh)
    {
        Run($"adjust {Case(input)} -m bh --output-scale p -o out.parquet");
        Relative.Equal(bh, Numbers("out.parquet", column), 1e-6);
    }

    [Theory]
    [InlineData("header-blank-for-tab.tsv", "--separator blanks")]
    [InlineData("header-blank-for-tab.tsv -p P", "--separator blanks")]
    [InlineData("log10-in-trait-name.tsv -p log10_IC50_pvalue", "--scale p")]
    public void Refuses_and_names_the_option(string input, string option) =>
        Refuses($"adjust {Case(input)} -o out.tsv", 3, option);

    [Theory]
    [InlineData("header-lacks-annotation.tsv", "padj\tV5\tpvalue_bh\nA\t1\t0.01\t0.03\tprotein_coding\t0.03\n")]
    [InlineData("header-too-long.txt", "N_case\tp.value_bh\n1\t100\t0.002\t0.003\tNA\tNA\t0.006\n")]
    [InlineData("perseus.txt", "A_B_bh\n#!{Type}E\tE\tC\tN\tN\tT\n")]
    public void Puts_the_new_column_under_its_own_name(string input, string part) =>
        Assert.Contains(part, Run($"adjust {Case(input)} -m bh -o -").Out);

    [Fact]
    public void Lists_of_counts_stay_text_in_every_output()
    {
        Run($"adjust {Case("rmats.txt")} -m bh -o out.parquet --hits hits.csv");
        Run($"adjust {Case("rmats.txt")} -m bh -o out.txt");
        Assert.StartsWith("3,51 30,17 ", Show("select IJC_SAMPLE_1 from './out.parquet'"));
        Assert.Contains(",\"3,51\",", Read("hits.csv"));
        Relative.Equal([5.8309691e-5, 6.1313457e-6], Numbers("out.txt", "PValue_bh")[..2], 1e-7);
    }

    [Fact]
    public void A_VCF_row_without_FORMAT_keys_stays_as_it_is()
    {
        Outcome outcome = Run($"adjust {Case("no-format.vcf")} -m bh --output-scale p -o -");
        Assert.Contains("\n1\t200\tb\tA\tG\t.\t.\t.\t.\t.\n", outcome.Out);
        Assert.Contains("32 bits", outcome.Error);
        Assert.DoesNotContain("32 bits", Run($"adjust {Case("no-format.vcf")} -m bh -o -").Error);
    }

    [Fact]
    public void Permutations_are_matched_by_name()
    {
        string job = $"adjust {Case("permuted-tests.tsv")} -m westfall-young -o out.tsv --permutations";
        Run($"{job} {Case("permutations-swapped.tsv")}");
        Relative.Equal([0.01, 0.31], Numbers("out.tsv", "p_westfall_young"));
        Assert.Contains(
            "2 missing values",
            Run($"{job} {Write("gaps.csv", "id,a,b\nrs1,NA,0.5\nrs2,0.2,NA\n")}").Error
        );
        Assert.Contains("matched by order", Run($"{job} {Write("other.csv", "id,a,b\nx,0.1,0.5\ny,0.2,0.4\n")}").Error);
        Refuses($"{job} {Write("wrong.csv", "id,a,b\nrs2,0.1,0.5\nrs3,0.2,0.4\n")}", 3, "no test is left for 'rs3'");
    }

    [Fact]
    public void An_empty_part_is_passed_over()
    {
        Assert.Contains("c2.txt is empty", Run($"adjust {Case("empty-chunk")} -p V12 -m bh -o out").Error);
        double Last(string line) => double.Parse(line.Split(' ')[^1], CultureInfo.InvariantCulture);
        Relative.Equal([0.31, 0.018], [.. File.ReadLines(At("out/c3.txt")).Select(Last)]);
    }

    [Fact]
    public void A_gene_that_lost_an_observation_lacks_only_the_method_that_needs_equal_sizes()
    {
        string log = Run(
            $"pairwise {Case("unequal-sizes.tsv")} --by gene --group-column grp --value-column y -m tukey,regwq -o "
                + "out.parquet"
        ).Error;
        Assert.Equal(
            "A|3|3 B|3|0",
            Show("select gene, count(p_tukey), count(p_regwq) from './out.parquet' group by 1 order by 1")
        );
        Assert.Contains("Missing p_regwq for 1 analysis, such as 'B'", log);
    }
}
