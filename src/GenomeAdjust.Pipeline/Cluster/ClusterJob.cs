using System.Text.Json;
using GenomeAdjust.Memory;
using GenomeAdjust.Pipeline.Outputs;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Scanning;
using GenomeAdjust.Ranges;
using GenomeAdjust.Tables;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Cluster;

/// <summary>A job in a work folder: which of its tasks are done, and how one of them is run.</summary>
internal sealed class ClusterJob(JobPlan plan, WorkFolder folder, WorkPlan work)
{
    private readonly DoneStamp stamp = folder.Stamp(plan);
    private readonly Lazy<Job> layout = new(() => new Job(plan, new PagedStore(), work.Shards, work.Sizes, default));

    public WorkFolder Folder => folder;

    public List<ClusterStage> Stages { get; } = ClusterStage.For(plan.Options);

    public int[] Tasks(ClusterStage stage) => [.. Enumerable.Range(0, stage.Tasks(work))];

    public int[] Unfinished(ClusterStage stage) =>
        stamp.Holds ? [] : [.. Tasks(stage).Where(task => !IsDone(stage, task))];

    /// <summary>Does nothing where the task is done already. The last stage returns the summary.</summary>
    public JobSummary? Run(string name, int task, CancellationToken cancellation)
    {
        ClusterStage stage = Find(name, task);
        if (Fingerprint.OfWork(plan) != work.Fingerprint)
            throw JobException.Storage("The inputs or the program have changed since the submission. Submit it again.");
        if (stamp.Holds || IsDone(stage, task))
        {
            plan.Log.LogInformation("Task {Task} of {Stage:l} is done already", task, name);
            return null;
        }
        ClusterStage[] before = [.. Stages.TakeWhile(other => other != stage)];
        if (before is [.., var previous] && Unfinished(previous) is [var missing, ..])
            throw JobException.Usage($"Task {missing} of the stage {previous.Name} must finish before {name}.");

        using var store = new SharedStore(folder.Results(stage, task), LikeliestFirst(before, task));
        var job = new Job(plan, store, work.Shards, work.Sizes, cancellation);
        using JobOutputs outputs = job.Outputs;
        if (name == ClusterStage.Finish)
            return Finish(job, before);

        foreach (Stage part in stage.Parts)
            LocalRun.Run(job, part, new Share(task, stage.Tasks(work)));
        var cost = new Cost(job.Times.Sum(time => time.Seconds), Resources.PeakMemory());
        store.PutOne(CostName(stage, task), cost);
        store.Put<byte>(
            WarningsName(stage, task),
            JsonSerializer.SerializeToUtf8Bytes(plan.Warnings.All, TallyJson.Default.WarningArray)
        );
        if (name == ClusterStage.Write)
            StagedFile.WriteWhole(folder.StagedNote(task), StagedFingerprint(task));
        store.Commit();
        plan.Log.LogInformation(
            "Task {Task} of {Stage:l} took {Seconds:F2} s; peak memory {Peak:l}",
            task,
            name,
            cost.Seconds,
            Wording.Size(cost.PeakMemory)
        );
        return null;
    }

    private static string CostName(ClusterStage stage, int task) => $"cost/{stage.Name}.{task}";

    private static string WarningsName(ClusterStage stage, int task) => $"warnings/{stage.Name}.{task}";

    private ClusterStage Find(string name, int task)
    {
        string names = string.Join(", ", Stages.Select(stage => stage.Name));
        ClusterStage stage =
            Stages.Find(stage => stage.Name == name)
            ?? throw JobException.Usage($"This job has no stage {Wording.Quote(name)}. Its stages are {names}.");
        return task < stage.Tasks(work)
            ? stage
            : throw JobException.Usage($"The stage {name} has the tasks 0 to {stage.Tasks(work) - 1}.");
    }

    private IEnumerable<string> LikeliestFirst(IEnumerable<ClusterStage> stages, int reader) =>
        from stage in stages.Reverse()
        from task in Tasks(stage)
        orderby stage.Spread == Spread.Once || task == reader descending
        select folder.Results(stage, task);

    /// <summary>Staged outputs lie outside the work folder, where another run may replace or remove them.</summary>
    private bool IsDone(ClusterStage stage, int task) =>
        File.Exists(folder.Results(stage, task))
        && (
            stage.Name != ClusterStage.Write
            || WorkFolder.ReadOrNull(folder.StagedNote(task)) == StagedFingerprint(task)
        );

    private string StagedFingerprint(int shard) =>
        Fingerprint.OfFiles(layout.Value.Shards[shard].Inputs.Select(layout.Value.Outputs.StagedPath));

    /// <summary>The summary gives each stage's seconds summed over its tasks, and the largest peak of any.</summary>
    private JobSummary Finish(Job job, IEnumerable<ClusterStage> stages)
    {
        long peak = 0;
        foreach (ClusterStage stage in stages)
        {
            Cost[] costs = [.. Tasks(stage).Select(task => job.Store.Get(CostName(stage, task)).One<Cost>())];
            job.Times.Add((stage.Name, costs.Sum(cost => cost.Seconds)));
            peak = Math.Max(peak, costs.Max(cost => cost.PeakMemory));
            foreach (
                byte[] json in Tasks(stage).Select(task => job.Store.Get(WarningsName(stage, task)).ToArray<byte>())
            )
                Array.ForEach(JsonSerializer.Deserialize(json, TallyJson.Default.WarningArray)!, plan.Warnings.Add);
        }
        lock (Staging.Gate)
        {
            job.Outputs.Claim(clear: false);
            job.Outputs.KeepStaged();
        }
        long stored = new DirectoryInfo(folder.Data).EnumerateFiles().Sum(file => file.Length);
        JobSummary summary = Conclusion.Run(job, new RunFigures(() => Math.Max(peak, Resources.PeakMemory()), stored));
        stamp.Write();

        // NFS cannot remove a folder while a file in it is open.
        job.Store.Dispose();
        folder.DropData();
        return summary;
    }

    private readonly record struct Cost(double Seconds, long PeakMemory);
}
