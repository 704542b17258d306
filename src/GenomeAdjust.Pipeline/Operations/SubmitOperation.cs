using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Pipeline.Run.Slurm;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Operations;

/// <summary>Divides a job into tasks, and hands them to Slurm.</summary>
internal static class SubmitOperation
{
    private static readonly Option Wait = Option.Flag(
        Topic.Cluster,
        "--wait",
        "Wait for the job, and exit with its outcome."
    );
    private static readonly Option DryRun = Option.Flag(
        Topic.Cluster,
        "--dry-run",
        "Print the scripts, and do nothing else."
    );
    private static readonly Option Prepare = Option.Flag(
        Topic.Cluster,
        "--prepare",
        "Make the work folder and list the stages, for another workflow engine."
    );
    private static readonly Option Work = Option.Value(
        Topic.Cluster,
        "--work-dir",
        "DIR",
        "A folder that all nodes share. [default: OUTPUT.work]"
    );
    private static readonly Option MaxTasks = Option.Value(
        Topic.Cluster,
        "--max-tasks",
        "N",
        "The most tasks in a stage. [default: Slurm's MaxArraySize]"
    );
    private static readonly Option PartSize = Option.Value(
        Topic.Cluster,
        "--part-size",
        "256M",
        "Larger inputs in Parquet, Arrow or BGZF are scanned in parts of this size. [default: 256M]"
    );
    private static readonly Option Sbatch = Option.Repeatable(
        Topic.Cluster,
        "--sbatch",
        "OPTION",
        "Any other option for sbatch, as in --sbatch=--constraint=avx512."
    );
    private static readonly Option[] Passed =
    [
        .. new[] { "partition", "account", "time", "qos" }.Select(name =>
            Option.Value(Topic.Cluster, $"--{name}", name.ToUpperInvariant(), "Passed to sbatch.")
        ),
    ];

    public static Option[] Options =>
        [.. JobArguments.All, Wait, DryRun, Prepare, Work, MaxTasks, PartSize, .. Passed, Sbatch];

    /// <summary>The words that start this program, with or without the dotnet host.</summary>
    private static string[] Program =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]]
            : [Environment.ProcessPath!];

    /// <summary>Returns any text for standard output: the scripts, the stages, or the id of the last job.</summary>
    public static string? Run(Arguments given, JobContext context)
    {
        using var plan = new JobPlan(JobArguments.Read(given), context.Log);
        plan.CheckWarnings();
        string output = plan.Options.FirstOutput
            ?? throw Fault.Usage(
                "A job on a cluster needs a file for its results. Give -o, --hits, --summary or another."
            );
        if (Location.Of(given.Text(Work) ?? output).IsDistant)
            throw Fault.Usage("The tasks need a folder that all nodes share, which a bucket is not. Give --work-dir.");
        var folder = new WorkFolder(
            given.Text(Work) ?? $"{Path.TrimEndingDirectorySeparator(Path.GetFullPath(output))}.work"
        );
        string[] passed = ForSbatch(given, plan.Options);
        bool usesSlurm = !given.Has(Prepare);
        if (usesSlurm)
            SlurmScripts.CheckPath(folder.Root);
        int mostTasks = (int)(given.Whole(MaxTasks, 1, int.MaxValue) ?? int.MaxValue);
        if (usesSlurm)
            mostTasks = Math.Min(mostTasks, SlurmCommands.MostTasks(passed));
        WorkPlan work = WorkPlan.For(plan, mostTasks, given.Bytes(PartSize) ?? WorkPlan.DefaultPartBytes);
        if (given.Has(DryRun))
            return new SlurmScripts(new ClusterJob(plan, folder, work), Program, passed).Show();

        Submission.RefuseIfQueued(folder);
        var job = new ClusterJob(plan, folder, folder.Prepare(plan, work, mostTasks));
        if (!usesSlurm)
            return string.Join('\n', job.Stages.Select(stage => $"{stage.Name}\t{job.Tasks(stage).Length}"));

        var submission = new Submission(job, new SlurmScripts(job, Program, passed), context.Log);
        submission.Submit();
        if (submission.Last is null)
            context.Log.LogInformation("{Output:l} is up to date", output);
        if (submission.Last is null || !given.Has(Wait))
            return submission.Last?.Id;
        foreach (string line in submission.Wait(context.Cancellation))
            context.Log.LogInformation("finish: {Line:l}", line);
        return null;
    }

    private static string[] ForSbatch(Arguments given, JobOptions options)
    {
        string[] others = given.Texts(Sbatch);
        if (others.FirstOrDefault(option => !option.StartsWith('-')) is { } bare)
        {
            throw Fault.Usage(
                $"--sbatch takes an option joined to its value, as in --sbatch=--nice=10, not {Wording.Quote(bare)}."
            );
        }
        return
        [
            .. options.Threads is { } threads ? [$"--cpus-per-task={threads}"] : Array.Empty<string>(),
            .. options.Memory is { } memory ? [$"--mem={Wording.Size(memory)}"] : Array.Empty<string>(),
            .. Passed
                .Where(option => given.Text(option) is not null)
                .Select(option => $"{option.Name}={given.Text(option)}"),
            .. others,
        ];
    }
}
