namespace GenomeAdjust.Cli.Tests;

/// <summary>Rows that are no tests of their own, beside sound tables that look much the same.</summary>
public class RowKindTests : Sandbox
{
    [Theory]
    [InlineData("u(g, 1) * u(g, 2) * (1 - ln(u(g, 1) * u(g, 2)))", "combined-rows")]
    [InlineData("u(g, 3)", "")]
    [InlineData("least(1, u(g, 1) * (0.8 + 0.4 * u(g, 3)))", "")]
    public void A_test_beside_its_parts_is_told_by_its_values(string third, string warnings) =>
        Assert.Equal(
            warnings,
            WarningsOf(
                Table(
                    "select 'g' || g as gene, ['up', 'down', 'both'][k] as kind, [u(g, 1), u(g, 2), "
                        + $"{third}][k] as p from range(200) a(g), range(1, 4) b(k) order by g, k"
                )
            )
        );

    [Theory]
    [InlineData("tsv")]
    [InlineData("parquet")]
    public void Intercepts_are_found_in_a_column_of_any_name(string format)
    {
        string input = Table(
            "select 'g' || i // 3 as gene, ['const', 'age', 'sex'][i % 3 + 1] as x, u(i, 1) as p from range(90) t(i)",
            format
        );
        Assert.Contains("--where 'x!=const'", Run($"adjust {input}").Error);
        Assert.Equal(("", ""), (WarningsOf($"{input} --where 'x!=const'"), WarningsOf($"{input} --by x")));
    }

    [Fact]
    public void A_test_beside_its_parts_is_named_in_a_column_called_test()
    {
        string input = Table(
            "select 'g' || g as gene, ['main', 'interaction', 'joint'][k] as test, [u(g, 1), u(g, 2), u(g, 1) * "
                + "u(g, 2) * (1 - ln(u(g, 1) * u(g, 2)))][k] as p from range(200) a(g), range(1, 4) b(k) order by g, k"
        );
        Assert.Equal(("combined-rows", ""), (WarningsOf(input), WarningsOf($"{input} --where test=joint")));
    }

    [Theory]
    [InlineData("a != b", "least(a, b) * 30 + greatest(a, b)", "", "symmetric-matrix")]
    [InlineData("a != b", "least(a, b) * 30 + greatest(a, b)", "--by one", "")]
    [InlineData("a < b", "a * 30 + b", "", "")]
    [InlineData("a != b", "a * 30 + b", "", "")]
    [InlineData("a != b", "a * 15 + b // 2", "", "")]
    public void Pairs_that_are_listed_in_both_orders_are_named(string rows, string test, string options, string named)
    {
        string input = Table(
            $"select 'm' || a as one, 'm' || b as other, u({test}, 1) as p from range(30) x(a), range(30) y(b) "
                + $"where {rows}"
        );
        Assert.Equal(named, WarningsOf($"{input} {options}"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Half_a_matrix_may_be_filled_up(int filler)
    {
        IEnumerable<string> cells = Enumerable.Range(0, 8).Select(c => $"if({c} < i, u(i, {c}), {filler}) as m{c}");
        string input = Table($"select 'm' || i as name, {string.Join(", ", cells)} from range(8) t(i)");
        Assert.Equal("symmetric-matrix", WarningsOf($"{input} -p 'm*' --pool"));
        Assert.Equal(8 * 7 / 2, (int)Json("s.json")["columns"][0]["tests"]);
    }

    [Theory]
    [InlineData("'rs' || i", "Mean", "footer", 50)]
    [InlineData("chr(65 + i::int % 26) || chr(65 + i::int // 26)", "Bonferroni threshold", "footer", 50)]
    [InlineData("chr(65 + i::int % 26) || chr(65 + i::int // 26)", "Total", "", 51)]
    [InlineData("'rs' || i", "APOE", "", 51)]
    public void A_last_line_that_sums_up_under_an_unusual_label_is_a_footer(
        string labels,
        string last,
        string named,
        int tests
    )
    {
        string input = Table($"select if(i < 50, {labels}, '{last}') as id, u(i, 1) as p from range(51) t(i)");
        Assert.Equal((named, tests), (WarningsOf(input), (int)Json("s.json")["columns"][0]["tests"]));
    }

    [Theory]
    [InlineData("0", "--missing 0")]
    [InlineData("if(i = 0, 9, 0)", "--where 'logFC!=0'")]
    [InlineData("9", "probably underflow")]
    public void The_effect_beside_a_zero_says_what_it_is(string effect, string advice)
    {
        string query = $"select if(i < 3, {effect}, 0.5) as logFC, if(i < 3, 0, u(i, 1)) as p from range(20) t(i)";
        foreach (string format in new[] { "tsv", "parquet" })
            Assert.Contains(advice, Run($"adjust {Table(query, format)}").Error);
    }

    [Theory]
    [InlineData("ceil(u(i, 1) * 10) / 10 as p")]
    [InlineData("['a', 'b'][i % 2 + 1] as arm, ceil(u(i, 1) * 10) / 10 as p")]
    [InlineData("'rs' || i as snp, u(i // 4, 1) as p")]
    public void Equal_p_values_are_no_repeated_rows(string columns)
    {
        foreach (string format in new[] { "tsv", "parquet" })
            Assert.Equal("", WarningsOf(Table($"select {columns} from range(300) t(i)", format)));
    }

    [Fact]
    public void A_chunk_that_is_given_twice_is_named_unless_each_file_is_a_family()
    {
        Succeeds($"cp {Table("select 'rs' || i as snp, u(i, 1) as p from range(30000) t(i)")} again.tsv");
        Assert.Equal(
            ("repeated-rows", ""),
            (WarningsOf("in.tsv again.tsv"), WarningsOf("in.tsv again.tsv --per-file"))
        );
    }

    [Theory]
    [InlineData("'g' || i % 40", 15000, "")]
    [InlineData("'g' || i % 40", 5000, "other-test-count")]
    [InlineData("'g' || i % 40", 4000, "other-test-count")]
    [InlineData("'g' || i", 5000, "")]
    public void Stated_sizes_that_add_up_to_the_files_own_pass_unless_its_results_are_stacked(
        string gene,
        int stated,
        string warning
    )
    {
        string table = Table(
            $"select {gene} as gene, 'type' || i // 30 as cells, pow(u(i, 1), 4) / 100 as p_val, "
                + "least(1, p_val * 15000) as p_val_adj from range(90) t(i)"
        );
        Assert.Equal(warning, WarningsOf($"{table} --by cells --tests {stated}"));
    }

    [Theory]
    [InlineData("'g' || i % 40 as gene, 'type' || i // 30 as cells", "stacked-families")]
    [InlineData("'g' || i as gene, i % 3 as cluster", "other-test-count")]
    public void Stacked_results_are_told_by_the_data_and_not_by_a_name(string labels, string warning) =>
        Assert.Equal(
            warning,
            WarningsOf(
                Table(
                    $"select {labels}, pow(u(i, 1), 12) as p_val, least(1, p_val * 13714) as p_val_adj from "
                        + "range(90) t(i)"
                )
            )
        );

    [Fact]
    public void The_rows_of_covariates_are_named_under_another_name_than_TEST()
    {
        Table("select 'rs' || i // 2 as snp, ['ADD', 'AGE'][i % 2 + 1] as model, u(i, 1) as p from range(40) t(i)");
        Assert.Equal(("model-rows", ""), (WarningsOf("in.tsv"), WarningsOf("in.tsv --where model=ADD")));
    }

    [Fact]
    public void An_intercept_among_the_row_names_of_R_has_a_remedy_that_works()
    {
        Write("in.csv", "\"\",\"Pr(>|t|)\"\n\"(Intercept)\",1e-9\n\"age\",0.2\n\"sex\",0.7\n");
        Assert.Contains("--where 'V1!=(Intercept)'", Run("adjust in.csv").Error);
        Assert.Equal("", WarningsOf("in.csv --where 'V1!=(Intercept)'"));
    }

    [Theory]
    [InlineData("a,1,0.1,0.2|b,NA,1,0.3|c,NA,NA,1")]
    [InlineData("a,0,NA,NA|b,0.1,0,NA|c,0.2,0.3,0")]
    public void The_diagonal_of_half_a_matrix_is_no_test(string rows)
    {
        Write("in.csv", $"id,a,b,c\n{rows.Replace('|', '\n')}\n");
        Assert.Equal("symmetric-matrix", WarningsOf("in.csv -p '*' --pool"));
        Assert.Equal(3, (int)Json("s.json")["columns"][0]["tests"]);
    }

    [Theory]
    [InlineData("\t\t0.00025")]
    [InlineData("Schwelle\t\t0.00025")]
    public void A_line_with_empty_cells_below_an_empty_one_is_a_footer(string line)
    {
        Write("in.tsv", $"gene\tlogFC\tp\na\t1\t0.01\nb\t2\t0.5\n\n{line}\n");
        Assert.Equal("footer", WarningsOf("in.tsv"));
        Assert.Equal(2, (int)Json("s.json")["columns"][0]["tests"]);
    }

    [Fact]
    public void A_matrix_that_is_not_symmetric_keeps_all_cells()
    {
        Table("select 'x' || i as id, u(i, 1) as x0, u(i, 2) as x1, u(i, 3) as x2, u(i, 4) as x3 from range(4) t(i)");
        Assert.Equal("", WarningsOf("in.tsv -p 'x*' --pool"));
        Assert.Equal(16, (int)Json("s.json")["columns"][0]["tests"]);
    }

    private string Table(string query, string format = "tsv")
    {
        Sql($"copy ({query}) to './in.{format}' {(format == "tsv" ? "(delimiter '\t')" : "")}");
        return $"in.{format}";
    }
}
