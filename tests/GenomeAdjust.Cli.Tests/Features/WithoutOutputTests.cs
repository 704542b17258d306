using System.Text.Json.Nodes;

namespace GenomeAdjust.Cli.Tests;

/// <summary>A job without <c>-o</c> skips work, and must give the side outputs of one that skips none.</summary>
public class WithoutOutputTests : Sandbox
{
    [Theory]
    [InlineData("tsv.gz", "")]
    [InlineData("parquet", "-m bh --tests 500000 --reject --digits 3")]
    [InlineData("tsv.gz", "-m hochberg,hommel,by,bh --where gene=g1 --where gene=g2 --where gene=g3 --where gene=g4")]
    [InlineData("parquet", "-m bonferroni --output-scale neglog10")]
    [InlineData("tsv.gz", "-m bh --weights weight")]
    [InlineData("tsv.gz", "-m qvalue --pi0 0.04")]
    [InlineData("parquet", "-m hommel -p p -p other")]
    [InlineData("tsv.gz", "-m bh --by gene --across bh --selective")]
    [InlineData("tsv.gz", "-m holm --genomic-control 0.3")]
    [Trait("Length", "Long")]
    public void Hits_and_summary_are_those_of_the_whole_table(string extension, string options)
    {
        string input = Table(extension);
        string job = $"adjust {input} {(options.Contains("-p p") ? "" : "-p p")} {options}";
        string closing = Run($"{job} -o out.parquet --hits all.tsv --summary all.json").Out;
        Assert.Equal(closing, Run($"{job} --hits alone.tsv").Out);
        Assert.Equal(closing, Run($"{job} --hits both.tsv --summary both.json").Out);

        Assert.InRange(File.ReadLines(At("all.tsv")).Count(), 50, 200_000);
        Assert.True(Read("all.tsv") == Read("alone.tsv") && Read("all.tsv") == Read("both.tsv"));
        Assert.True(JsonNode.DeepEquals(Json("all.json")["columns"], Json("both.json")["columns"]));
        Assert.Null(Json("both.json")["output"]);
        if (!options.Contains("-p p"))
            Assert.Equal(
                (int)Json("all.json")["columns"][0]["methods"].AsArray().Max(method => (int)method["discoveries"]),
                File.ReadLines(At("all.tsv")).Count() - 1
            );
    }

    [Fact]
    public void Only_the_small_p_values_are_stored()
    {
        Sql("copy (select u(i, 1) as p from range(3000000) t(i)) to './in.parquet'");
        string job = "in.parquet -m bh --threads 1 --temp-dir missing";
        string memory = $"--memory {LeastMemory(job)}M";
        Assert.Contains("3,000,000", Run($"adjust {job} {memory}").Out);
        Refuses($"adjust {job} {memory} -o out.parquet", 4, "missing");
        Refuses($"adjust {job} --tests 2000000", 2, "3,000,000 p-values");
    }

    [Fact]
    public void Quoted_fields_come_whole_from_the_scan()
    {
        Write("in.csv", "gene,note,p\n\"a\"\"b\",\"two\nlines\",0.001\nc,x,0.9\n\"d\"\"\",\"\"\"y\",0.002\n");
        Run("adjust in.csv -m bonferroni --by gene --hits hits.csv");
        Assert.Equal(
            "gene,note,p,p_bonferroni\n\"a\"\"b\",\"two\nlines\",0.001,0.001\n\"d\"\"\",\"\"\"y\",0.002,0.002\n",
            Read("hits.csv")
        );
    }

    [Fact]
    public void Nothing_is_written_that_was_not_named()
    {
        Outcome outcome = Run("adjust $SAMPLES/eqtl -m bonferroni --by phenotype_id --across bh");
        Assert.Contains("groups that pass", outcome.Out);
        Assert.Contains("wrote no file", outcome.Error);
        Assert.Empty(Files);
        Refuses("adjust $SAMPLES/eqtl --sets phenotype_id", 2, "Without -o, give --set-summary");
        Refuses("adjust $SAMPLES/eqtl --output-format tsv", 2, "format of -o");
        Refuses("submit $SAMPLES/eqtl --prepare", 2, "needs a file for its results");
    }

    [Fact]
    public void A_job_of_a_file_goes_by_its_first_output()
    {
        Write("in.csv", "p\n0.001\n");
        Write("jobs.json", """{ "jobs": [{ "input": "in.csv", "hits": "hits.csv" }, { "input": "in.csv" }] }""");
        Assert.Contains("Job 'hits.csv'", Run("run jobs.json --skip-done").Out);
        Outcome again = Run("run jobs.json --skip-done");
        Assert.Contains("hits.csv is up to date", again.Error);
        Assert.Contains("Job 'in.csv'", again.Out);
    }

    private string Table(string extension)
    {
        Sql(
            $"""
            copy (select 'rs' || i as id, 'g' || i % 5 as gene, if(i % 1000 = 0, 900, 0.1) as weight, u(i, 3) as other,
                         case when u(i, 1) > 0.01 then pow(u(i, 2), if(i % 51 = 0, 30, 1.05)) end as p
                  from range(180000) t(i))
            to './in.{extension}' ({(extension == "parquet" ? "row_group_size 20000" : "delimiter '\t'")})
            """
        );
        return $"in.{extension}";
    }
}
