using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>
/// A job's number, and its cluster where sbatch names one. On another, that number is someone else's job.
/// </summary>
internal readonly record struct SlurmJob(string Id, string? Cluster)
{
    /// <summary>Makes a command speak to the job's cluster.</summary>
    public string[] OnCluster => Cluster is null ? [] : [$"--clusters={Cluster}"];

    public static SlurmJob Parse(string line) =>
        line.Split(';', 2) is [var id, [_, ..] cluster] ? new(id, cluster) : new(line.TrimEnd(';'), null);

    public override string ToString() => Cluster is null ? Id : $"{Id};{Cluster}";
}

/// <summary>Slurm's client programs. They are started directly, so no shell ever reads a path or a name.</summary>
internal static class SlurmCommands
{
    private const int DefaultMaxArraySize = 1001;

    /// <summary>Default filters would hide jobs, and a submitting job's limits would pass to the tasks.</summary>
    private static readonly string[] Withheld = ["SQUEUE_", "SCANCEL_", "SLURM_CPUS_PER_TASK", "SLURM_MEM_PER_"];

    private static readonly string[] Failures =
    [
        "FAILED",
        "CANCELLED",
        "TIMEOUT",
        "OUT_OF_MEMORY",
        "NODE_FAIL",
        "PREEMPTED",
        "BOOT_FAIL",
        "DEADLINE",
    ];

    /// <summary>The most tasks in a stage: 1 where arrays are turned off, and Slurm's default without Slurm.</summary>
    public static int MostTasks(IEnumerable<string> passed)
    {
        try
        {
            return Math.Max(
                1,
                Run("scontrol", [.. passed.Where(NamesOneCluster), "show", "config"])
                    .Split('\n', ',')
                    .Select(setting => setting.Split('=', StringSplitOptions.TrimEntries))
                    .Where(setting => setting is [.., "MaxArraySize" or "max_array_tasks", _])
                    .Min(setting => (int?)int.Parse(setting[^1], CultureInfo.InvariantCulture))
                    ?? DefaultMaxArraySize
            );
        }
        catch (Fault)
        {
            return DefaultMaxArraySize;
        }
    }

    public static SlurmJob Submit(IEnumerable<string> options, string script) =>
        SlurmJob.Parse(Run("sbatch", options, script).Trim().Split('\n')[^1]);

    /// <summary>Which of the jobs of one submission have tasks that are pending or running.</summary>
    public static SlurmJob[] StillQueued(params SlurmJob[] jobs) =>
        jobs is [var first, ..] && Queue(first, "--format=%F") is var queued
            ? Array.FindAll(jobs, job => queued.Contains(job.Id))
            : [];

    /// <summary>Whether Slurm knows of a task that ended badly. It forgets a job some minutes after its end.</summary>
    public static bool HasFailed(SlurmJob job) =>
        Queue(job, "--states=all", "--format=%F %T").Intersect(Failures.Select(state => $"{job.Id} {state}")).Any();

    /// <summary>The arguments of scancel for the jobs of one submission.</summary>
    public static string[] ToCancel(SlurmJob[] jobs) => [.. jobs[0].OnCluster, .. jobs.Select(job => job.Id)];

    public static void Cancel(SlurmJob[] jobs)
    {
        if (jobs is not [])
            Run("scancel", ["--quiet", .. ToCancel(jobs)]);
    }

    private static bool NamesOneCluster(string option) =>
        (
            option.StartsWith("-M", StringComparison.Ordinal)
            || option.StartsWith("--clusters=", StringComparison.Ordinal)
        ) && !option.Contains(',');

    private static string[] Queue(SlurmJob near, params string[] options) =>
        Run("squeue", [.. near.OnCluster, "--noheader", "--all", "--me", .. options])
            .Split('\n', StringSplitOptions.TrimEntries);

    private static string Run(string program, IEnumerable<string> arguments, string input = "")
    {
        using Process process = Start(program, arguments);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        Feed(process, input);
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Result
            : throw new Fault(
                program == "sbatch" ? FaultKind.Usage : FaultKind.Storage,
                $"{program} failed: {errors.Result.Trim()}"
            );
    }

    private static Process Start(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string name in start.Environment.Keys.ToArray())
        {
            if (Withheld.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
                start.Environment.Remove(name);
        }
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception)
        {
            throw Fault.Usage(
                $"{program} was not found. Submit from a node that has Slurm's client, or use --dry-run or --prepare."
            );
        }
    }

    private static void Feed(Process process, string input)
    {
        try
        {
            using StreamWriter writer = process.StandardInput;
            writer.Write(input);
        }
        catch (IOException)
        {
            // It refused its options before reading, and says why itself.
        }
    }
}
