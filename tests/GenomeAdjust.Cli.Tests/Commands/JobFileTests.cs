using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Cli.Tests;

/// <summary><c>genomeadjust run</c>.</summary>
public class JobFileTests : Sandbox
{
    public JobFileTests() => Write("in.csv", "p\n0.01\n0.04\n");

    [Fact]
    public void The_keys_stay_as_users_have_written_them() =>
        Assert.Equal(
            "accept across alpha billing-project bounds by chromosome-column column combine compression-level "
                + "decimal digits "
                + "effective-tests encoding exclude-region exponent-column extract filter-by folds genomic-control "
                + "group-summary group-table groups header hits input invalid leads loci locus-distance locus-region "
                + "locus-threshold memory method missing multiqc name no-sign-request null null-column null-count "
                + "output output-format output-scale p-column per-file permutations pi0 pi0-lambda pool "
                + "position-column prefix reject report requester-pays row-names scale selective separator "
                + "set-summary sets sheet skip strict summary temp-dir tests tests-column threads weight-by weights "
                + "where",
            string.Join(' ', JobFile.Keys.Order(StringComparer.Ordinal))
        );

    [Fact]
    public void A_job_gives_the_bytes_of_its_command_line()
    {
        Run(
            "run "
                + Write(
                    "job.json",
                    $$"""
                    { // Comments, underscores and a last comma are allowed.
                      "input": "{{Sample("gwas.parquet")}}", "output": "job.parquet", "methods": ["bh", "hommel"],
                      "p_column": "p_value", "alpha": 0.1, "reject": true, "genomic-control": true, "per-file": false,
                    }
                    """
                )
        );
        Run("adjust $SAMPLES/gwas.parquet -o line.parquet -m bh,hommel --alpha 0.1 --reject --genomic-control");
        Assert.Equal(Bytes("line.parquet"), Bytes("job.parquet"));
    }

    [Fact]
    public void A_variable_overrides_a_job_and_a_job_the_defaults()
    {
        string jobs = Jobs("""{ "output": "a.csv" }, { "output": "b.csv", "method": "holm", "prefix": null }""");
        Run($"run {jobs}");
        Assert.StartsWith("p,q_bh\n", Read("a.csv"));
        Assert.StartsWith("p,p_holm\n", Read("b.csv"));
        (Variables["GENOMEADJUST_METHOD"], Variables["GENOMEADJUST_REJECT"]) = ("by", "1");
        Variables["GENOMEADJUST_COLOUR"] = "red";
        Assert.Contains("GENOMEADJUST_COLOUR is no option", Run($"run {jobs}").Error);
        Assert.StartsWith("p,p_by,p_by_reject\n", Read("b.csv"));
    }

    [Theory]
    [InlineData("""{ "output": "b.csv", "alpah": 0.1 }""", "job 2: unknown key 'alpah'. Did you mean 'alpha'?")]
    [InlineData("""{ "output": "b.csv", "alpha": 2 }""", "job 2: --alpha")]
    [InlineData("""{ "output": "b.csv", "reject": "yes" }""", "true or false")]
    [InlineData("""{ "output": "b.csv", "across": "bh" }""", "job 2: --across")]
    [InlineData("""{ "output": "b.csv", "p-column": "p", "p_column": "p" }""", "given twice")]
    [InlineData("""{ "output": "./a.csv" }""", "two outputs")]
    [InlineData("""{ "output-format": "tsv" }""", "format of -o")]
    [InlineData("\n{ output }", "line 2")]
    public void No_job_starts_if_one_is_wrong(string second, string message) =>
        Refuses("run " + Jobs($$"""{ "output": "a.csv" }, {{second}}"""), 2, message);

    [Theory]
    [InlineData("""{ "schema_version": 2 }""", "schema_version 1")]
    [InlineData("""{ "default": {}, "jobs": [{}] }""", "unknown key 'default'")]
    [InlineData("""{ "jobs": [] }""", "list of jobs")]
    public void A_file_of_another_shape_is_refused(string file, string message) =>
        Refuses("run " + Write("jobs.json", file), 2, message);

    [Fact]
    public void A_failed_job_sets_the_exit_code_and_the_others_run()
    {
        Write("bad.csv", "p\n0.5\n1.5\n");
        Outcome outcome = Shell(
            "genomeadjust run "
                + Jobs(
                    """
                    { "name": "first", "input": "bad.csv", "output": "a.csv", "scale": "p" },
                    { "output": "b.csv" },
                    { "input": "b.csv", "output": "c.csv", "method": "holm", "p-column": "p" }
                    """
                )
        );
        Assert.Equal(3, outcome.Code);
        Assert.Contains("Job 'first': bad.csv", outcome.Error);
        Assert.False(File.Exists(At("a.csv")));
        Assert.StartsWith("p,q_bh,q_holm\n", Read("c.csv"));
    }

    [Fact]
    public void A_job_is_skipped_until_its_input_options_or_output_change()
    {
        string jobs = Jobs("""{ "output": "a.csv" }""");
        bool Skips() => Run($"run {jobs} --skip-done").Error.Contains("Skipped");
        Assert.False(Skips());
        Variables["GENOMEADJUST_THREADS"] = "1";
        Assert.True(Skips());
        Write("in.csv", "p\n0.02\n0.04\n");
        Assert.False(Skips());
        Variables["GENOMEADJUST_ALPHA"] = "0.1";
        Assert.False(Skips());
        File.Delete(At("a.csv"));
        Assert.False(Skips());
        Assert.DoesNotContain("Skipped", Run($"run {jobs}").Error);
    }

    private string Jobs(string jobs) =>
        Write(
            "jobs.json",
            $$"""
            { "defaults": { "input": "in.csv", "method": "bh", "prefix": "q" }, "jobs": [{{jobs}}] }
            """
        );
}
