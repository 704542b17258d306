using System.Diagnostics;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Signals, storage faults and odd surroundings.</summary>
public class UnattendedTests : Sandbox
{
    [Theory]
    [InlineData("TERM", 143)]
    [InlineData("INT", 130)]
    [InlineData("HUP", 129)]
    public void A_signal_ends_the_run_and_leaves_nothing(string signal, int code)
    {
        MakeInputs(rows: 2000);
        Shell("mkfifo held");
        string[] before = Files;
        foreach (string job in new[] { "in/a.parquet -o out.parquet", "in -o out" })
        {
            // Nobody reads the pipe, so the run cannot end by itself. A shell's background jobs ignore SIGINT unless
            // that is undone.
            Process run = Start(
                $"exec env --default-signal=INT,HUP \"$BINARY\" adjust {job} --hits hits.csv --summary held"
            );
            WaitFor(() => Files.Any(file => file.Contains("hits.csv", StringComparison.Ordinal)));
            Shell($"kill -{signal} {run.Id}");
            Assert.Equal(code, Finish(run).Code);
            Assert.Equal(before, Files);
        }
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("in/a.parquet", "out.parquet")]
    [InlineData("in", "out")]
    public void After_SIGKILL_the_output_is_the_old_or_the_new(string input, string output)
    {
        MakeInputs(rows: 20_000);
        string State() =>
            string.Join(
                ' ',
                Files
                    .Where(file => file.StartsWith(output, StringComparison.Ordinal))
                    .Select(file => $"{file} {System.IO.Hashing.XxHash64.HashToUInt64(Bytes(file))}")
            );
        string[] jobs = [$"adjust {input} -o {output} -m bh", $"adjust {input} -o {output} -m holm"];
        if (output == "out")
            Write("out/mine.txt", "keep");
        var clock = Stopwatch.StartNew();
        string[] states = [.. jobs.Select(job => Run(job) is not null ? State() : "")];
        string[] tidy = Files;
        (TimeSpan usual, var random, int killed) = (clock.Elapsed / 2, new Random(1), 0);
        for (int moment = 0; moment < 100; moment++)
        {
            Process run = Start($"genomeadjust {jobs[1 - Array.IndexOf(states, State())]}");
            if (!run.WaitForExit(usual * random.NextDouble()))
                run.Kill();
            killed += Finish(run).Code == 137 ? 1 : 0;
            Assert.Contains(State(), states);
        }
        Run(jobs[1]);
        Assert.Equal(tidy, Files);
        Assert.NotEqual(0, killed);
    }

    [Fact]
    public async Task A_second_run_and_a_changed_input_are_noticed()
    {
        Write("in.tsv", "p\n0.5\n");
        Shell("mkfifo held");
        Process first = Start("genomeadjust adjust in.tsv -o out.tsv -m westfall-young --permutations held");
        await using (
            FileStream pipe = await Task.Run(() => File.OpenWrite(At("held"))).WaitAsync(TimeSpan.FromMinutes(1))
        )
        {
            // The first run has now read its input once, and waits.
            Refuses("adjust in.tsv -o out.tsv", 4, "Another run is writing out.tsv");
            Write("in.tsv", "p\n0.1\n");
            pipe.Write("0.2\n"u8);
        }
        Outcome outcome = Finish(first);
        Assert.Equal((4, true), (outcome.Code, outcome.Error.Contains("in.tsv changed", StringComparison.Ordinal)));
        Assert.Equal(["held", "in.tsv"], Files);
    }

    [Fact]
    public void A_closed_pipe_or_a_full_device_is_a_failure()
    {
        MakeInputs(rows: 100_000);
        Outcome closed = Shell("genomeadjust adjust in/a.parquet -o - --output-format tsv | head -c 1");
        Assert.Equal((4, true), (closed.Code, closed.Error.Contains("Broken pipe", StringComparison.Ordinal)));
        Refuses("adjust in/a.parquet -o /dev/full", 4, "No space left");
        Refuses("adjust in/a.parquet -o out.parquet --summary /dev/full", 4, "No space left");
    }

    [SkippableTheory]
    [Trait("Length", "Long")]
    [InlineData("-o small/out.parquet", "The output needs at least")]
    [InlineData("-o small/out.csv", "Cannot write small/out.csv: No space left")]
    [InlineData("-o out.parquet --hits small/hits.csv --alpha 0.99", "Cannot write small/hits.csv: No space left")]
    [InlineData("-o out.parquet --memory 140M --threads 1 --temp-dir small", "Spilling (--temp-dir) needs at least")]
    public void A_full_disk_is_reported_and_leaves_nothing(string options, string phrase)
    {
        const string Mount =
            "mkdir -p small && unshare --map-root-user --mount bash -c 'mount -t tmpfs -o size=1m none small";
        Skip.If(Shell($"{Mount}'").Code != 0, "A small file system cannot be mounted here.");
        Sql("copy (select pow(u(i, 1), 9) as p from range(3000000) t(i)) to './in.parquet'");
        Outcome outcome = Shell($"{Mount}; \"$BINARY\" adjust in.parquet {options}; code=$?; ls -A small; exit $code'");
        Assert.True(outcome.Code == 4 && outcome.Error.Contains(phrase, StringComparison.Ordinal), outcome.Error);
        Assert.Equal("", outcome.Out);
        Assert.Equal(["in.parquet"], Files);
    }

    [SkippableFact]
    public void A_folder_without_permission_is_found_out_first()
    {
        string user = Environment.IsPrivilegedProcess ? "setpriv --bounding-set=-dac_override " : "";
        Skip.If(
            Shell($"mkdir closed && chmod 555 closed && ! {user} touch closed/file && {user} true").Code != 0,
            "Permissions do not bind this user."
        );
        Outcome outcome = Shell($"{user} \"$BINARY\" adjust $SAMPLES/gwas.parquet -o closed/out.parquet");
        Assert.Equal((4, true), (outcome.Code, outcome.Error.Contains("permission denied", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("LANG=de_DE.UTF-8 LC_ALL=de_DE.UTF-8")]
    [InlineData("LC_ALL=tr_TR.UTF-8")]
    [InlineData("LC_ALL=C HOME=/nonexistent TMPDIR=/nonexistent")]
    [InlineData("unset HOME;")]
    [InlineData("ulimit -v 4000000;")]
    [InlineData("taskset -cp $(taskset -cp $$ | grep -oE '[0-9]+$') $$ > /dev/null;")]
    [Trait("Length", "Long")]
    public void The_surroundings_change_no_result(string setting)
    {
        Write("ein Ördner/試験 İ.csv", "ID,PVALUE\na,0.01\nb,0.04\n");
        Outcome outcome = Shell(
            $"{setting} genomeadjust adjust 'ein Ördner/試験 İ.csv' -o 'sonuç ı.csv' -m SIDAK,FINNER --alpha 0.5"
        );
        Assert.True(outcome.Code == 0, outcome.Error);
        Relative.Equal(
            [0.0199, 0.0784, 0.0199, 0.04],
            [.. Numbers("sonuç ı.csv", "PVALUE_sidak"), .. Numbers("sonuç ı.csv", "PVALUE_finner")]
        );
    }

    private static void WaitFor(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, TimeSpan.FromMinutes(1)));

    private void MakeInputs(int rows)
    {
        Directory.CreateDirectory(At("in"));
        foreach (string name in new[] { "a", "b", "c" })
            Sql(
                $"copy (select i, pow(u(i, ascii('{name}')), 3) as p from range({rows}) t(i)) to './in/{name}.parquet'"
            );
    }
}
