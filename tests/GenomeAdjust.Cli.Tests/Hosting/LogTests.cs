using System.Text;

namespace GenomeAdjust.Cli.Tests;

public class LogTests : Sandbox
{
    [Theory]
    [InlineData("adjust in/a.txt -o out.tsv --log-file in/a.txt")]
    [InlineData("adjust in/a.txt -o out.tsv --alpha 7 --log-file link")]
    [InlineData("adjust in -o out --log-file in/a.txt")]
    [InlineData("adjust in -o out --log-file in/new.txt")]
    [InlineData("adjust 'in/*.txt' -o out --log-file in/a.txt")]
    [InlineData("adjust - -o out.tsv --log-file in/a.txt < in/a.txt")]
    [InlineData("adjust $SAMPLES/gwas.parquet -o o.parquet -m westfall-young --permutations in/a.txt --log-file link")]
    [InlineData("adjust in/a.txt -o out.txt --log-file out.txt")]
    [InlineData("submit in -o out --dry-run --log-file in/a.txt")]
    [InlineData("adjust $SAMPLES/eqtl --by phenotype_id --across bh --group-table - --log-file link < in/a.txt")]
    [InlineData("inspect in/a.txt --log-file in/a.txt")]
    [InlineData("run job.json --log-file in/a.txt")]
    [InlineData("run job.json --log-file job.json")]
    public void The_log_goes_into_no_input_or_output(string command)
    {
        const string Job = """{ "jobs": [{ "inputs": ["in"], "output": "out" }] }""";
        Write("in/a.txt", "p\n0.5\n");
        Write("job.json", Job);
        File.CreateSymbolicLink(At("link"), At("in/a.txt"));
        Refuses(command, 2, "--log-file");
        Assert.Equal(("p\n0.5\n", Job), (Read("in/a.txt"), Read("job.json")));
    }

    [Fact]
    public void The_log_may_join_that_of_a_pipeline_beside_the_inputs()
    {
        Write("in/a.txt", "p\n0.5\n");
        Run($"adjust in -o out --log-file {Write("in/run.log", "Step 1 is done\n")}");
        Assert.StartsWith("Step 1 is done\n", Read("in/run.log"));
        Assert.Contains("Wrote 1 row", Read("in/run.log"));
    }

    [Fact]
    public void Many_warnings_of_one_kind_hide_no_other()
    {
        for (int i = 0; i < 150; i++)
            Write($"in/{i:D3}.tsv", Encoding.Latin1.GetBytes($"gene\tp\nÅsa\t{i / 200.0}\n"));
        string log = Run("adjust in -o out --by gene --summary s.json").Error;
        string[] kept = [.. Json("s.json")["warnings"].AsArray().Select(warning => (string)warning)];
        Assert.Equal(12, kept.Length);
        Assert.All(["140 more warnings of this name.", "1 zero"], phrase =>
            Assert.Equal(
                (true, true),
                (
                    log.Contains(phrase, StringComparison.Ordinal),
                    kept.Any(warning => warning.Contains(phrase, StringComparison.Ordinal))
                )
            )
        );
    }
}
