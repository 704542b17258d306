namespace GenomeAdjust.Cli.Tests;

/// <summary>What a job does with the tables that earlier jobs wrote to its folder.</summary>
[Trait("Length", "Long")]
public class TurnoverTests : BucketSandbox
{
    private const string Table = "gene\tp\na\t0.01\nb\t0.5\n";

    public TurnoverTests()
    {
        Write("in/a.tsv", Table);
        Write("in/b.tsv", Table.Replace("0.", "0.0"));
    }

    private string[] Tables =>
        [
            .. Directory
                .GetFiles(At("out"))
                .Select(Path.GetFileName)
                .Where(name => name != "_SUCCESS")
                .Order(StringComparer.Ordinal),
        ];

    [Fact]
    public void A_loop_over_single_files_keeps_them_all()
    {
        Assert.Equal(("", ""), (WarningsOf("in/a.tsv -o out/"), WarningsOf("in/b.tsv -o out/")));
        Assert.Equal(["a.tsv", "b.tsv"], Tables);
        Assert.Equal("", WarningsOf("in/a.tsv -o out/ -m bh"));
        Assert.Equal(["a.tsv", "b.tsv"], Tables);

        Run("adjust in/a.tsv -o s3://b/out/");
        Run("adjust in/b.tsv -o s3://b/out/");
        Assert.Equal(["out/a.tsv", "out/b.tsv"], Keys.Where(key => key.EndsWith(".tsv", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("out/")]
    [InlineData("s3://b/out/")]
    public void A_table_that_another_input_of_its_name_replaces_is_named(string output)
    {
        Write("other/a.tsv", Table);
        Assert.Equal(("", ""), (WarningsOf($"in/a.tsv -o {output}"), WarningsOf($"./in/a.tsv -o {output}")));
        Assert.Equal(
            ("removed-tables", ""),
            (WarningsOf($"other/a.tsv -o {output}"), WarningsOf($"other/a.tsv -o {output}"))
        );
    }

    [Fact]
    public void A_table_that_another_job_of_the_run_reads_stays()
    {
        Run("adjust in -o out -m holm");
        Write(
            "jobs.json",
            """
            {"jobs": [{"input": "in/a.*", "output": "out"}, {"input": "out/b.tsv", "output": "b.csv", "method": "by"}]}
            """
        );
        Run("run jobs.json");
        Assert.Equal(["a.tsv", "b.tsv"], Tables);
    }

    [Fact]
    public void A_table_of_an_earlier_run_of_the_dataset_is_removed_by_name()
    {
        Run("adjust in -o out");
        File.Delete(At("in/b.tsv"));
        Assert.Equal("removed-tables", WarningsOf("in -o out"));
        Assert.Contains("'b.tsv'", (string)Json("s.json")["warnings"][0]);
        Assert.Equal(["a.tsv"], Tables);
    }

    [Fact]
    public void A_table_that_the_job_reads_or_writes_stays()
    {
        Run($"adjust {Write("genes/genes.tsv", Table)} {Write("genes/hits.tsv", "gene\tp\nc\t0.3\n")} -o out");
        string genes = Read("out/genes.tsv");
        Run("adjust in -o out/ --by gene --group-table out/genes.tsv --across bh --hits out/hits.tsv");
        Assert.Equal(["a.tsv", "b.tsv", "genes.tsv", "hits.tsv"], Tables);
        Assert.Equal(genes, Read("out/genes.tsv"));
        Refuses("adjust genes/genes.tsv -o out/ --by gene --group-table out/genes.tsv --across bh", 2, "also an input");
    }

    [Fact]
    public void A_table_that_was_changed_is_never_lost()
    {
        Run("adjust in -o out");
        Succeeds("echo note | tee -a out/a.tsv >> out/b.tsv; rm in/b.tsv");
        Assert.Equal("changed-tables leftover-tables", WarningsOf("in -o out"));
        Assert.Equal(["_a.tsv.changed", "a.tsv", "b.tsv"], Tables);
        Assert.All(["out/_a.tsv.changed", "out/b.tsv"], file => Assert.EndsWith("note\n", Read(file)));
    }

    [Fact]
    public void A_change_in_the_middle_of_a_large_table_is_told_by_its_time()
    {
        Sql("copy (select i, u(i, 1) as p from range(20000) t(i)) to './in/large.csv'");
        Run("adjust in -o out");
        Succeeds(
            "printf 7 | dd of=out/large.csv bs=1 seek=300000 conv=notrunc; touch -d tomorrow out/large.csv; "
                + "rm in/large.csv"
        );
        Assert.Equal("leftover-tables", WarningsOf("in -o out"));
        Assert.Contains("large.csv", Tables);
    }

    [Fact]
    public void A_changed_object_in_a_bucket_stays()
    {
        Run("adjust in -o s3://b/out");
        Put("out/a.tsv", "mine");
        Put("out/b.tsv", "mine too");
        File.Delete(At("in/b.tsv"));
        Assert.Equal("changed-tables leftover-tables", WarningsOf("in -o s3://b/out"));
        Assert.Equal(("mine", "mine too"), (Get("out/_a.tsv.changed"), Get("out/b.tsv")));
    }
}
