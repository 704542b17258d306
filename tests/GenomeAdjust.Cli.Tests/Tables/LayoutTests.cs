namespace GenomeAdjust.Cli.Tests;

/// <summary>The options that settle a layout, and the files that need them.</summary>
public class LayoutTests : Sandbox
{
    [Theory]
    [InlineData("foo\tp\n1\t0.01\t0.3\n2\t0.04\t0.5\n", "--row-names no", "p", new[] { 0.02, 0.04 })]
    [InlineData("foo\tp\n1\t0.01\t0.3\n2\t0.04\t0.5\n", "--row-names yes", "p", new[] { 0.5, 0.5 })]
    [InlineData("x,p\na,3,0.01\na,4,0.04\n", "--row-names yes", "p", new[] { 0.02, 0.04 })]
    [InlineData("id,p\nx,0.9\nid,p\na,0.01\nb,0.04\n", "--skip 2", "p", new[] { 0.02, 0.04 })]
    [InlineData("a,0.9\r\nid,p\r\nb,0.01\r\nc,0.04\r\n", "--skip 1", "p", new[] { 0.02, 0.04 })]
    [InlineData("id:p\na:0.01\nb:0.04\n", "--separator :", "p", new[] { 0.02, 0.04 })]
    [InlineData(
        "id,p\na,-9\nb,n.d.\nc,0.04\n",
        "--missing -9 --missing n.d.",
        "p",
        new[] { double.NaN, double.NaN, 0.04 }
    )]
    [InlineData("a\tFAILED\nb\t0.04\n", "--header no -p V2 --invalid missing", "V2", new[] { double.NaN, 0.04 })]
    public void An_option_settles_what_is_otherwise_refused(string text, string options, string column, double[] bh)
    {
        Write("in.txt", text);
        Assert.NotEqual(0, Attempt("adjust in.txt -o out.parquet -m bh").Code);
        Run($"adjust in.txt -o out.parquet -m bh {options}");
        Relative.Equal(bh, Numbers("out.parquet", $"{column}_bh"));
    }

    [Theory]
    [InlineData("ID\tTerm\tp\nGO:1\tGO:1\tcell cycle 1\t0.01\nGO:2\tGO:2\tcell cycle 2\t0.04\n")]
    [InlineData("gene\tr\tp\tfdr\n1\tA\t0.9\t0.01\t0.02\n2\tB\t0.6\t0.04\t0.04\n")]
    public void Row_names_need_no_option_beside_blanks_or_other_fractions(string text)
    {
        Run($"adjust {Write("in.tsv", text)} -o out.parquet -m bh");
        Relative.Equal([0.02, 0.04], Numbers("out.parquet", "p_bh"));
    }

    [Fact]
    public void A_stated_decimal_mark_holds_for_every_column()
    {
        Write("in.tsv", "w\tp\n1,5\t1e-2\n0,5\t4e-2\n");
        Assert.EndsWith("\t0,08\n", Run("adjust in.tsv -o - -m bh --weights w --decimal comma").Out);
        Refuses($"adjust {Write("commas.tsv", "id\tp\na\t0,01\n")} -o out.tsv --decimal point", 3, "--decimal");
    }

    [Fact]
    public void Lists_stay_lists_beside_decimal_commas()
    {
        Run($"adjust {Write("in.csv", "ids;beta;p\n1,2,3;0,5;0,01\n4,5;1,5;0,04\n")} -o out.parquet -m bh");
        Assert.Equal("1,2,3|0.5 4,5|1.5", Show("select ids, beta from './out.parquet'"));
    }

    [Fact]
    public void A_reading_that_changes_the_groups_is_no_safer_than_one_that_changes_p()
    {
        Write("in.tsv", "batch\ttissue\tp\nr1\ta\tx\t0.01\nr2\ta\ty\t0.04\n");
        Run("adjust in.tsv -o out.tsv");
        Refuses("adjust in.tsv -o out.tsv --by batch", 3, "'batch' has other values", "--row-names yes");
    }

    [Fact]
    public void The_options_are_keys_of_a_job_file()
    {
        Write("in.txt", "junk\n0\n-9\n0.04\n");
        Write(
            "job.json",
            """
            { "input": "in.txt", "output": "out.txt", "method": "bh",
              "skip": 1, "header": true, "missing": [-9], "separator": "tab" }
            """
        );
        Run("run job.json");
        Assert.Equal("junk\n0\t0_bh\n-9\tNA\n0.04\t0.04\n", Read("out.txt"));
    }
}
