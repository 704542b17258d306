using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>What every task must agree on.</summary>
/// <param name="FormatVersion">Of this file and of all others in the work folder.</param>
/// <param name="Fingerprint">Of the program's version, the options and the inputs.</param>
/// <param name="Folder">The folder that relative paths start from.</param>
/// <param name="Job">The options, as in a job file.</param>
/// <param name="Shards">The tasks of a stage that works on inputs.</param>
/// <param name="RangeTasks">The tasks of a stage that works on ranges.</param>
/// <param name="Sizes">The sizes of blocks and ranges.</param>
internal sealed record WorkPlan(
    int FormatVersion,
    string Fingerprint,
    string Folder,
    JsonObject Job,
    int Shards,
    int RangeTasks,
    RangeSizes Sizes
)
{
    private const long RowsPerRangeTask = 50_000_000;
    private const long AssumedMemory = 2L << 30;

    /// <summary>Checks the job and divides it, without writing anything.</summary>
    public static WorkPlan For(JobPlan plan, int mostTasks)
    {
        JobOptions options = plan.Options;
        if (
            plan.Inputs.Files.Any(input => !input.File.Identity.IsRegular)
            || options.OtherInputs.Contains("-")
            || options.AllOutputs.Any(StagedFile.NamesStream)
        )
            throw Fault.Usage("Other nodes cannot reach a pipe. Give files on the shared file system.");
        (long rows, long outputBytes, _, _) = Preflight.CheckInputs(plan);
        using (var outputs = new JobOutputs(plan))
            outputs.CheckSpace(outputBytes);

        // The submitting machine's own limits say nothing of a task's.
        var task = new Resources(
            new Limit(options.Threads ?? 1, "--threads"),
            new Limit(options.Memory ?? AssumedMemory, "a task")
        );
        var budget = new MemoryBudget(task, new MemoryDemand(plan.NewColumns.Length));
        int shards = Math.Min(plan.Inputs.Files.Count, mostTasks);
        return new WorkPlan(
            WorkFolder.FormatVersion,
            Commit.Fingerprint.OfWork(plan),
            Environment.CurrentDirectory,
            options.AsGiven,
            shards,
            (int)Math.Clamp(rows / RowsPerRangeTask + 1, shards, mostTasks),
            budget.Sizes(rows * plan.ColumnsInRound, Medium.Disk)
        );
    }
}

[JsonSourceGenerationOptions(
    WriteIndented = true,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(WorkPlan))]
[JsonSerializable(typeof(TaskRecord))]
internal sealed partial class WorkJson : JsonSerializerContext;
