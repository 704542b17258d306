using System.Text.Json;
using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>The shared folder through which tasks pass their results. A task is done when its file is there.</summary>
internal sealed class WorkFolder(string path)
{
    public const int FormatVersion = 4;

    /// <summary>The longest that a network file system may take to show another node's files.</summary>
    public const int SecondsToAppear = 90;

    public string Root { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    public string Data => Path.Join(Root, "data");

    public string Logs => Path.Join(Root, "logs");

    public string JobIds => Path.Join(Root, "slurm-jobs");

    private string PlanFile => Path.Join(Root, "plan.json");

    public static string? ReadOrNull(string file) => File.Exists(file) ? File.ReadAllText(file) : null;

    public string Results(ClusterStage stage, int task) => Path.Join(Data, $"{stage.Name}.{task}");

    public string StagedNote(string stage, int task) =>
        Path.Join(Data, $"{(stage == Stages.Write ? "staged" : "assembled")}.{task}");

    /// <summary>The empty file that a reader leaves beside results that fail their checksum.</summary>
    public static string DamageNote(string results) => results + ".damaged";

    /// <summary>
    /// NFS remembers for up to a minute that a file was absent. Opening its folder makes the client ask the server
    /// whether that has changed.
    /// </summary>
    public void Refresh() => Array.ForEach([Root, Data, Logs], folder => Entries(folder, "*"));

    public HashSet<string> DamagedStages() =>
        [.. Entries(Data, DamageNote("*")).Select(note => Path.GetFileName(note).Split('.')[0])];

    public DoneStamp Stamp(JobPlan plan) => new(plan, Location.Of(Path.Join(Root, "done")));

    public WorkPlan Read() =>
        TryRead()
        ?? throw (
            File.Exists(PlanFile)
                ? Fault.BadData($"{PlanFile} is damaged, or not in format version {FormatVersion}. Submit it again.")
                : Fault.Usage($"{Root} is no work folder. Make one with 'genomeadjust submit ... --prepare'.")
        );

    /// <summary>Keeps the finished work if it is for the same inputs and options. Returns the plan in force.</summary>
    public WorkPlan Prepare(JobPlan job, WorkPlan fresh, int mostTasks)
    {
        if (!File.Exists(PlanFile) && HoldsFiles())
            throw Fault.Usage($"{Root} holds other files. Give --work-dir a folder of its own.");
        WorkPlan? kept =
            TryRead() is { } old && old.Fingerprint == fresh.Fingerprint && old.RangeTasks <= mostTasks ? old : null;
        if (kept is null)
            StartAfresh(job);
        WorkPlan plan = kept is null ? fresh : kept with { Job = fresh.Job, Folder = fresh.Folder };
        StorageFaults.Guard(Root, () =>
        {
            Directory.CreateDirectory(Root);

            // The plan then holds a signed link.
            if (!OperatingSystem.IsWindows() && !JsonNode.DeepEquals(plan.Job, job.Options.AsGiven))
                File.SetUnixFileMode(Root, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            Location.Of(PlanFile).ReplaceWith(JsonSerializer.Serialize(plan.Sealed(), WorkJson.Default.WorkPlan));
            Directory.CreateDirectory(Data);
            Directory.CreateDirectory(Logs);
        });
        return plan;
    }

    public void DropData()
    {
        if (Directory.Exists(Data))
            Directory.Delete(Data, recursive: true);
    }

    /// <summary>None where the folder is gone, as the data are once the last task has ended.</summary>
    private static string[] Entries(string folder, string pattern)
    {
        try
        {
            return Directory.GetFileSystemEntries(folder, pattern);
        }
        catch (IOException)
        {
            return [];
        }
    }

    private bool HoldsFiles() =>
        Entries(Root, "*").Any(entry => !Path.GetFileName(entry).Contains(Staging.Ending, StringComparison.Ordinal));

    /// <summary>
    /// Claiming the outputs for a moment shows that they can be written, and clears what an earlier job staged.
    /// </summary>
    private void StartAfresh(JobPlan job)
    {
        using (var outputs = new JobOutputs(job))
            outputs.Claim();
        if (File.Exists(PlanFile))
            job.Warnings.Add(
                Concern.WorkDiscarded,
                "The inputs, options or program have changed, so the earlier work is discarded."
            );
        StorageFaults.Guard(Root, DropData);
    }

    private WorkPlan? TryRead()
    {
        try
        {
            WorkPlan? plan = JsonSerializer.Deserialize(ReadOrNull(PlanFile) ?? "null", WorkJson.Default.WorkPlan);
            return plan?.FormatVersion == FormatVersion && plan.Checksum == plan.Sealed().Checksum ? plan : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
