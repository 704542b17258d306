using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>Slurm's client programs. They are started directly, so no shell ever reads a path or a name.</summary>
internal static class SlurmCommands
{
    private const int DefaultMaxArraySize = 1001;

    /// <summary>Default filters would hide jobs, and a submitting job's limits would pass to the tasks.</summary>
    private static readonly string[] Withheld = ["SQUEUE_", "SCANCEL_", "SLURM_CPUS_PER_TASK", "SLURM_MEM_PER_"];

    /// <summary>The most tasks in a stage: 1 where arrays are turned off, and Slurm's default without Slurm.</summary>
    public static int MostTasks()
    {
        try
        {
            return Math.Max(
                1,
                Run("scontrol", ["show", "config"])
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

    /// <summary>Returns the job's id.</summary>
    public static string Submit(IEnumerable<string> options, string script) =>
        Run("sbatch", options, script).Trim().Split('\n')[^1].Split(';')[0];

    /// <summary>Which of some jobs have tasks that are pending or running.</summary>
    public static string[] StillQueued(IEnumerable<string> ids) =>
        [
            .. Run("squeue", ["--noheader", "--all", "--me", "--format=%F"])
                .Split('\n', StringSplitOptions.TrimEntries)
                .Intersect(ids),
        ];

    public static void Cancel(IReadOnlyCollection<string> ids)
    {
        if (ids.Count > 0)
            Run("scancel", ["--quiet", .. ids]);
    }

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
