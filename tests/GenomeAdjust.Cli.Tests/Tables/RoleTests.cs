using System.Text.RegularExpressions;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Names suggest what a column is, the data decides, and the user can settle it.</summary>
public class RoleTests : Sandbox
{
    /// <summary>R: 2 * pnorm(-abs(z)), to four digits.</summary>
    private static readonly (double Z, double P)[] Tests =
    [
        (0.5, 0.6171),
        (-1, 0.3173),
        (2, 0.0455),
        (-3, 0.0027),
        (4, 6.334e-5),
        (0.1, 0.9203),
        (-1.5, 0.1336),
        (2.5, 0.01242),
        (-0.8, 0.4237),
        (3.5, 4.653e-4),
    ];

    [Fact]
    public void A_guessed_p_that_the_statistic_contradicts_is_refused_with_options_that_work()
    {
        Table("gene model_pval twas_z", row => $"g{row} {Other(row)} {Tests[row].Z}");
        Refuses("adjust in.txt", 2, "-p twas_z --scale z  -p model_pval");
        Run("adjust in.txt -p twas_z --scale z -m bh -o out.parquet");
        Relative.Equal(
            Oracle.Adjust("bh", [.. Tests.Select(test => test.P)]),
            Numbers("out.parquet", "twas_z_p_bh"),
            2e-4
        );
    }

    [Fact]
    public void A_known_name_does_not_outweigh_a_statistic_that_gives_another_column()
    {
        Table("gene Z P assoc_pval", row => $"g{row} {Tests[row].Z} {Other(row)} {Tests[row].P}");
        Refuses("adjust in.txt", 2, "-p assoc_pval  -p P");
    }

    [Theory]
    [InlineData("Z P model_pval", "")]
    [InlineData("score P model_pval", "other-tests")]
    [InlineData("Z assoc_p n", "")]
    [InlineData("score assoc_p n", "guessed-column")]
    public void A_statistic_that_gives_the_p_leaves_no_doubt(string header, string warnings) =>
        Assert.Equal(warnings, WarningsOf(Table(header, row => $"{Tests[row].Z} {Tests[row].P} {Other(row)}")));

    [Theory]
    [InlineData("Pathways z-score p-value")]
    [InlineData("name z p")]
    public void A_z_of_another_kind_raises_no_alarm(string header)
    {
        // IPA gives its z only for some pathways.
        bool isSparse = header[0] == 'n';
        Table(header, row => $"g{row} {(isSparse && row % 3 == 0 ? "NaN" : $"{Tests[row].Z}")} {Other(row)}");
        Assert.Equal("", WarningsOf("in.txt"));
    }

    [Fact]
    public void The_user_settles_the_statistic()
    {
        Table("z w p", row => $"{Tests[row].Z} {row - 4} {Other(row)}");
        Assert.Contains("--column statistic=none", Run("adjust in.txt").Error);
        Assert.Equal("", WarningsOf("in.txt --column statistic=none"));
        Assert.Contains("in order with 'w'", Run("adjust in.txt --column statistic=w").Error);
    }

    [Fact]
    public void Inspect_gives_the_evidence_also_for_columns_whose_names_say_nothing()
    {
        Table("rs chr pos_kb x y P", row =>
            $"rs{row} 1 {row + 50} {Tests[row].Z * (row + 1)} {row + 1} {Tests[row].P}"
        );
        string shown = Regex.Replace(Run("inspect in.txt").Out, " +", " ");
        Assert.Contains("effect: x ('x' over 'y' gives the p-values)\nse: y", shown);
        Assert.Contains("position: pos_kb (its name, which gives units of 1,000 base pairs)", shown);
        Assert.Contains("x (given by --column id)", Run("inspect in.txt --column id=x").Out);
    }

    [Theory]
    [InlineData("--column efect=z", "Did you mean 'effect'")]
    [InlineData("--column effect", "ROLE=NAME")]
    [InlineData("--column effect=absent", "--column effect: in.txt has no column 'absent'")]
    [InlineData("--column position=z --position-column p", "Two columns")]
    [InlineData("--column shape1=z", "--group-table")]
    public void A_role_that_cannot_be_is_refused(string option, string phrase) =>
        Refuses($"adjust {Table("z p", row => $"{Tests[row].Z} {Tests[row].P}")} {option}", 2, phrase);

    [Fact]
    public void A_refusal_offers_no_column_that_cannot_be_a_p()
    {
        Table("id info constant x x2", row =>
            $"g{row} {Other(row)} 0.5 {Tests[row].P} {Math.Min(1, 10 * Tests[row].P)}"
        );
        Refuses("adjust in.txt", 2, "could hold p-values: -p x\n");
    }

    [Fact]
    public void A_table_without_any_p_value_is_refused_until_its_column_is_named()
    {
        Refuses($"adjust {Write("in.txt", "gene p\na NA\nb NA\n")} -o out.txt", 3, "there are no p-values", "-p p");
        Assert.Equal("empty-column", WarningsOf("in.txt -p p"));
    }

    [Fact]
    public void A_pattern_tells_a_trait_from_an_adjusted_value()
    {
        Table("pval_T2D pval_T2D_adjBMI pval_post_diet pval_T2D_adj", row =>
            $"{Tests[row].P} {Other(row)} {Other(row + 2)} {Math.Min(1, 10 * Tests[row].P)}"
        );
        Assert.Equal("pattern-match", WarningsOf("in.txt -p 'pval_*'"));
        Assert.Equal(
            ["pval_T2D", "pval_T2D_adjBMI", "pval_post_diet"],
            Json("s.json")["columns"].AsArray().Select(column => (string)column["name"])
        );
    }

    [Theory]
    [InlineData(
        "p mlogp",
        "0.102 0.99|0.573 0.24|1e-5 5.43|<0.001 7.25|0 400.5",
        new[] { 0.102, 0.573, 3.715352e-6, 5.623413e-8, 0 }
    )]
    [InlineData(
        "p LOG10P",
        "0.0123456789 1.9085|0.456789123 0.3403|0.03 1.4685",
        new[] { 0.0123456789, 0.456789123, 0.03400165 }
    )]
    [InlineData(
        "p score",
        "1e-3 3.456|1e-1 1.234|1e-7 7.891|1e-2 2.5",
        new[] { 3.499452e-4, 0.05834451, 1.285287e-8, 0.003162278 }
    )]
    public void Of_two_columns_with_the_same_p_the_one_with_more_digits_counts(string header, string rows, double[] p)
    {
        Write("in.txt", $"{header}\n{rows.Replace('|', '\n')}\n");
        Run("adjust in.txt -m bonferroni --effective-tests 1 --output-scale p --prefix q -o out.parquet");
        string added = Show("select column_name from (describe './out.parquet') offset 2");
        Relative.Equal(p, Numbers("out.parquet", added), 1e-6);
    }

    [Theory]
    [InlineData("< 1e-30", "0.5", new[] { 2e-30, 1 })]
    [InlineData("p<0.001", ">0.05", new[] { 0.002, 1 })]
    public void A_bound_counts_as_the_largest_p_that_it_allows(string first, string second, double[] adjusted)
    {
        Write("in.tsv", $"term\tp\na\t{first}\nb\t{second}\n");
        Refuses("adjust in.tsv", 3, "--bounds value");
        Assert.Equal("bounds", WarningsOf("in.tsv --bounds value -m bonferroni -o out.parquet"));
        Relative.Equal(adjusted, Numbers("out.parquet", "p_bonferroni"));
    }

    /// <summary>R: pnorm(c(-1, 0, 2), lower.tail = FALSE), and with log.p for 50.</summary>
    [Fact]
    public void An_upper_z_has_one_tail()
    {
        Write("in.txt", "z\n-1\n0\n2\n50\n");
        Run("adjust in.txt --scale z-upper --effective-tests 1 --output-scale neglog10 --prefix q -o out.parquet");
        string added = Show("select column_name from (describe './out.parquet') offset 1");
        Relative.Equal(
            [
                -Math.Log10(0.841344746068543),
                Math.Log10(2),
                -Math.Log10(0.0227501319481792),
                1254.83136113942 / Math.Log(10),
            ],
            Numbers("out.parquet", added),
            1e-12
        );
    }

    [Fact]
    public void A_logarithm_that_only_the_data_shows_revives_no_missing_p()
    {
        Table("p logp", row =>
            row < 2 ? $"{(row == 0 ? "NA" : "-9")} 99" : $"{Tests[row].P} {-Math.Log10(Tests[row].P):F6}"
        );
        Assert.Equal("", WarningsOf("in.txt --missing -9"));
        Assert.Equal(8, (int)Json("s.json")["columns"][0]["tests"]);
    }

    [Fact]
    public void Two_columns_that_part_in_a_later_input_are_named()
    {
        Table("P LOG10P", row => $"{Tests[row].P} {-Math.Log10(Tests[row].P):F6}");
        Write("later.txt", "P LOG10P\n0.0123 4.398156\n");
        Assert.Equal(("", "columns-disagree"), (WarningsOf("in.txt"), WarningsOf("in.txt later.txt")));
    }

    [Fact]
    public void A_coordinate_is_no_statistic() =>
        Refuses($"adjust {Table("x y z", row => $"{row} {row + 2} {Tests[row].Z}")}", 2, "only if it holds them");

    [Fact]
    public void Bounds_reach_the_conditions_and_the_group_table()
    {
        Write("in.tsv", "gene\tp\na\t<.001*\nb\t0.5\n");
        Write("genes.tsv", "gene\tgroup_p\na\t<1e-4\nb\t0.5\n");
        const string Job = "in.tsv -m bh --where 'p<0.001' --tests 2 --by gene --across bh --group-table genes.tsv";
        Refuses($"adjust {Job}", 3, "genes.tsv", "--bounds value");
        Assert.Equal("bounds", WarningsOf($"{Job} --bounds value --alpha 0.1 --selective"));
        Assert.Equal(1, (int)Json("s.json")["columns"][0]["methods"][0]["discoveries"]);
    }

    [Fact]
    public void A_word_for_missing_has_any_letter_case_and_reaches_the_groups_of_Parquet()
    {
        Sql(
            "copy (from (values ('a', 0.01), ('Unknown', 0.02), (null, 0.03), ('UNKNOWN', 0.04)) t(g, p)) to "
                + "'./in.parquet'"
        );
        Run("adjust in.parquet --by g --missing unknown -m bonferroni -o out.parquet");
        Relative.Equal([0.01, 0.06, 0.09, 0.12], Numbers("out.parquet", "p_bonferroni"));
    }

    private static double Other(int row) => Tests[(row * 3 + 4) % Tests.Length].P;

    private string Table(string header, Func<int, string> row) =>
        Write("in.txt", $"{header}\n{string.Concat(Tests.Select((_, index) => row(index) + "\n"))}");
}
