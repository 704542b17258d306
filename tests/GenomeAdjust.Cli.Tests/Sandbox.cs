using System.Diagnostics;
using System.Globalization;

namespace GenomeAdjust.Cli.Tests;

public sealed record Outcome(int Code, string Out, string Error);

/// <summary>
/// A workspace in which the real program runs. The variable <c>TESTED_BINARY</c> names a published binary to test.
/// Without it, the program is the one that is built with the tests, and a plain command line runs
/// <see cref="InProcess"/>.
/// </summary>
public abstract class Sandbox : Workspace
{
    protected static string Published { get; } = Environment.GetEnvironmentVariable("TESTED_BINARY");

    public static string Binary { get; } = Published ?? Path.Join(AppContext.BaseDirectory, "GenomeAdjust.Cli");

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>For the tests that measure the process.</summary>
    protected bool NeedsOwnProcess { get; init; }

    public static string Fixture(string name) => Path.Join(Repository, "tests", "GenomeAdjust.Cli.Tests", name);

    public static string Case(string name) => Fixture($"Cases/{name}");

    /// <summary>
    /// Starts a line of bash, in which <c>genomeadjust</c> at the start is the program itself, as the same process.
    /// </summary>
    public Process Start(string line)
    {
        string script = line.StartsWith("genomeadjust ", StringComparison.Ordinal)
            ? $"exec \"$BINARY\" {line["genomeadjust ".Length..]}"
            : line;
        var start = new ProcessStartInfo(
            "bash",
            ["-o", "pipefail", "-c", $"genomeadjust() {{ \"$BINARY\" \"$@\"; }}; {script}"]
        )
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["BINARY"] = Binary, ["SAMPLES"] = Sample("") },
        };
        foreach ((string name, string value) in Variables)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public static Outcome Finish(Process process)
    {
        using (process)
        {
            process.StandardInput.Close();
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> error = process.StandardError.ReadToEndAsync();
            if (process.WaitForExit(TimeSpan.FromMinutes(3)))
                return new Outcome(process.ExitCode, output.Result, error.Result);
            process.Kill(entireProcessTree: true);
            throw new TimeoutException("The program hangs.");
        }
    }

    public Outcome Shell(string line) => Finish(Start(line));

    public Outcome Attempt(string arguments) =>
        Published is null
        && !NeedsOwnProcess
        && Variables.Count == 0
        && InProcess.Words(arguments.Replace("$SAMPLES", Sample(""))) is { } words
            ? InProcess.Run(words, Folder)
            : Shell($"genomeadjust {arguments}");

    /// <summary>Runs the program, which must succeed.</summary>
    public Outcome Run(string arguments)
    {
        Outcome outcome = Attempt(arguments);
        Assert.True(outcome.Code == 0, $"exit code {outcome.Code}: {outcome.Error}");
        return outcome;
    }

    /// <summary>
    /// Runs the program, which must fail with the exit code, say each of the phrases, and leave the folder as it was.
    /// </summary>
    public void Refuses(string arguments, int code, params string[] phrases)
    {
        string[] before = Files;
        Outcome outcome = Attempt(arguments);
        Assert.True(outcome.Code == code, $"exit code {outcome.Code}: {outcome.Error}");
        foreach (string phrase in phrases)
            Assert.True(
                outcome.Error.Contains(phrase, StringComparison.Ordinal),
                $"no \"{phrase}\" in: {outcome.Error}"
            );
        Assert.DoesNotContain("   at ", outcome.Error);
        Assert.Equal(before, Files);
    }

    /// <summary>Runs a job with the summary s.json, and returns the names of its warnings.</summary>
    public string WarningsOf(string job)
    {
        Run($"adjust {job} --summary s.json");
        return string.Join(
            ' ',
            Json("s.json")["named_warnings"].AsArray().Select(warning => (string)warning["name"]).Distinct().Order()
        );
    }

    public string Succeeds(string line)
    {
        Outcome outcome = Shell(line);
        Assert.True(outcome.Code == 0, outcome.Out + outcome.Error);
        return outcome.Out;
    }

    /// <summary>The tasks of a stage run last to first, since nothing may depend on their order.</summary>
    public void RunStages(string work, string stages)
    {
        foreach (
            string[] stage in stages.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t'))
        )
        {
            for (int task = int.Parse(stage[1], null) - 1; task >= 0; task--)
                Run($"stage {work} {stage[0]} --task {task}");
        }
    }

    /// <summary>The megabytes that the program asks for when it refuses a job's budget.</summary>
    public long LeastMemory(string job) =>
        long.Parse(
            Attempt($"adjust {job} --memory 1M").Error.Split("at least ")[1].Split('M')[0],
            CultureInfo.InvariantCulture
        );
}
