using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>What every task must agree on.</summary>
/// <param name="FormatVersion">Of this file and of all others in the work folder.</param>
/// <param name="Fingerprint">Of the program's version, the options and the inputs.</param>
/// <param name="Folder">The folder that relative paths start from.</param>
/// <param name="Job">The options, as in a job file.</param>
/// <param name="Cuts">For each input that is divided, by its place among all.</param>
/// <param name="Shards">The tasks of a stage that works on inputs.</param>
/// <param name="RangeTasks">The tasks of a stage that works on ranges.</param>
/// <param name="Sizes">The sizes of blocks and ranges.</param>
internal sealed record WorkPlan(
    int FormatVersion,
    string Fingerprint,
    string Folder,
    JsonObject Job,
    Dictionary<int, Cut[]> Cuts,
    int Shards,
    int RangeTasks,
    RangeSizes Sizes
)
{
    public const long DefaultPartBytes = 256 << 20;
    private const long RowsPerRangeTask = 50_000_000;
    private const long AssumedMemory = 2L << 30;

    /// <summary>The tasks of a stage that works on the tables beside the inputs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int CompanionTasks { get; init; }

    /// <summary>Of all else in the plan. A task that took another number of shards would leave out rows.</summary>
    public string Checksum { get; init; } = "";

    public WorkPlan Sealed() =>
        this with
        {
            Checksum = Commit.Fingerprint.Hash([
                JsonSerializer.Serialize(this with { Checksum = "" }, WorkJson.Default.WorkPlan),
            ]),
        };

    /// <summary>Checks the job and divides it, without writing anything.</summary>
    public static WorkPlan For(JobPlan plan, int mostTasks, long partBytes = DefaultPartBytes)
    {
        JobOptions options = plan.Options;
        if (
            plan.Inputs.Files.Concat(plan.Companion?.Inputs.Files ?? []).Any(input => !input.File.Identity.IsRegular)
            || options.OtherInputs.Contains("-")
            || options.AllOutputs.Any(output => Location.Of(output).IsStream)
        )
            throw Fault.Usage("Other nodes cannot reach a pipe. Give files on the shared file system.");
        JobSize size = Preflight.CheckInputs(plan);
        using (var outputs = new JobOutputs(plan))
            outputs.CheckSpace(size.OutputBytes);

        // The submitting machine's own limits say nothing of a task's.
        var task = new Resources(
            new Limit(options.Threads ?? 1, "--threads"),
            new Limit(options.Memory ?? AssumedMemory, "a task")
        );
        var budget = new MemoryBudget(task, new MemoryDemand(plan.NewColumns.Length));
        Dictionary<int, Cut[]> cuts = FindCuts(plan, mostTasks - plan.Inputs.Files.Count, partBytes);
        int shards = Math.Min(plan.Inputs.Files.Count + cuts.Values.Sum(ofFile => ofFile.Length), mostTasks);
        return new WorkPlan(
            WorkFolder.FormatVersion,
            Commit.Fingerprint.OfWork(plan),
            Environment.CurrentDirectory,
            SignedLinks.Restored(options.AsGiven),
            cuts,
            shards,
            (int)Math.Clamp(Math.Max(size.Rows, size.OtherRows) / RowsPerRangeTask + 1, shards, mostTasks),
            budget.Sizes(size.InRound(plan), Medium.Disk)
        )
        {
            CompanionTasks = new[] { plan.Companion?.Inputs.Files.Count ?? 0, Companion.MostShards, mostTasks }.Min(),
        };
    }

    /// <summary>Each part needs a task to itself, so only the tasks that the files leave over are shared out.</summary>
    private static Dictionary<int, Cut[]> FindCuts(JobPlan plan, int spareTasks, long partBytes)
    {
        long Wanted(Input input) => (input.File.Length - 1) / partBytes;
        long allWanted = plan.Inputs.Files.Sum(Wanted);
        long granted = Math.Min(allWanted, spareTasks);
        Dictionary<int, Cut[]> cuts = [];
        foreach ((int index, Input input) in plan.Inputs.Files.Index())
        {
            if (granted <= 0 || (int)(Wanted(input) * granted / allWanted) is not (> 0 and var count))
                continue;
            Table table = plan.Open(input);
            cuts[index] =
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(cut => table.CutAfter(cut / (count + 1.0)))
                    .OfType<Cut>()
                    .Distinct(),
            ];
        }
        return cuts;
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
