using System.Diagnostics;
using System.Text.Json.Nodes;

namespace GenomeAdjust.Cli.Tests;

/// <summary><c>run</c> with several jobs at once. Each file gives two threads, whatever the machine has.</summary>
public class ConcurrentJobTests : Sandbox
{
    public ConcurrentJobTests() => Write("in.csv", "p\n0.01\n0.04\n");

    [Fact]
    public void Jobs_at_once_give_the_bytes_of_jobs_in_turn_and_share_the_threads()
    {
        static string Outputs(string stem) => $"\"output\": \"{stem}.tsv\", \"summary\": \"{stem}.json\"";
        string Jobs(string folder)
        {
            Directory.CreateDirectory(At(folder));
            string input = $"\"input\": \"{Sample("gwas.parquet")}\"";
            return Listing(
                Enumerable
                    .Range(0, 12)
                    .Select(job => $$"""{ {{input}}, "tests": {{6000 + job}}, {{Outputs($"{folder}/{job}")}} }""")
            );
        }
        Run($"run {Jobs("together")}");
        Run($"run {Jobs("alone")} --jobs 1");
        for (int job = 0; job < 12; job++)
        {
            Assert.Equal(Bytes($"alone/{job}.tsv"), Bytes($"together/{job}.tsv"));
            Assert.Equal(
                (2, 1),
                ((int)Json($"alone/{job}.json")["threads"], (int)Json($"together/{job}.json")["threads"])
            );
        }
    }

    [Fact]
    public void A_job_waits_for_the_output_that_it_reads_wherever_it_is_listed()
    {
        Write("first.csv", "p\n0.9\n");
        string jobs = Listing(
            """{ "input": "first.csv", "output": "second.csv", "method": "holm" }""",
            """{ "output": "first.csv" }"""
        );
        Run($"run {jobs}");
        Assert.Equal("p,p_bh,p_holm\n0.01,0.02,0.02\n0.04,0.04,0.04\n", Read("second.csv"));
    }

    [Fact]
    public void A_job_does_not_run_on_what_a_failed_job_left_from_before()
    {
        Write("first.csv", "p\n0.9\n");
        string jobs = Listing(
            """{ "input": "absent.csv", "output": "first.csv" }""",
            """{ "input": "first.csv", "output": "second.csv" }"""
        );
        Refuses($"run {jobs}", 4, "Job 'second.csv': Not run: it reads an output of 'first.csv'");
    }

    [Fact]
    public void The_first_failure_in_the_file_sets_the_exit_code()
    {
        Write("long.csv", $"p\n{string.Concat(Enumerable.Repeat("0.5\n", 500_000))}7\n");
        string jobs = Listing(
            """{ "input": "long.csv", "output": "a.csv" }""",
            """{ "input": "absent.csv", "output": "b.csv" }"""
        );
        Refuses($"run {jobs}", 3, "long.csv", "absent.csv");
    }

    [Fact]
    public void Each_line_of_the_log_names_its_job()
    {
        string jobs = Listing(
            """{ "name": "height", "output": "a.csv" }""",
            """{ "name": "weight", "output": "b.csv" }"""
        );
        string[] Lines(string options) =>
            Run($"run {jobs} -v {options}").Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.All(Lines(""), line => Assert.Matches(": Job '[hw]eight': ", line));
        Assert.Equal(
            ["height", "weight"],
            Lines("--log-format json").Select(line => (string)JsonNode.Parse(line)["Job"]).Distinct().Order()
        );
    }

    [Fact]
    public void A_signal_ends_all_jobs_and_leaves_nothing()
    {
        Sql("copy (select u(i, 1) as p from range(200000) t(i)) to './large.csv'");
        string jobs = Listing(
            Enumerable.Range(0, 400).Select(job => $$"""{ "input": "large.csv", "output": "{{job}}.csv.gz" }""")
        );
        Process run = Start($"genomeadjust run {jobs} -q");
        Assert.True(SpinWait.SpinUntil(() => Path.Exists(At("1.csv.gz")), TimeSpan.FromMinutes(1)));
        Shell($"kill {run.Id}");
        Assert.Equal(143, Finish(run).Code);
        Assert.DoesNotContain(Files, file => file.EndsWith("-part", StringComparison.Ordinal) || file == "399.csv.gz");
    }

    private string Listing(params IEnumerable<string> jobs) =>
        Write(
            "jobs.json",
            $$"""
            { "defaults": { "input": "in.csv", "method": "bh", "threads": 2, "memory": "1G" },
              "jobs": [{{string.Join(',', jobs)}}] }
            """
        );
}
