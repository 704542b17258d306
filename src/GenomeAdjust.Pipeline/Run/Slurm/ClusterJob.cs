using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>A job in a work folder: which of its tasks are done, and how one of them is run.</summary>
internal sealed class ClusterJob(JobPlan plan, WorkFolder folder, WorkPlan work)
{
    private readonly DoneStamp stamp = folder.Stamp(plan);
    private readonly StagedNotes staged = new(plan, folder, Shard.Divide(plan.CutInputs(work.Cuts), work.Shards));

    public WorkFolder Folder => folder;

    public List<ClusterStage> Stages { get; } = ClusterStage.For(plan);

    public int[] Tasks(ClusterStage stage) => [.. Enumerable.Range(0, stage.Tasks(work))];

    public int[] Unfinished(ClusterStage stage) =>
        stamp.Holds ? []
        : FollowsDamage(stage) ? Tasks(stage)
        : [.. Tasks(stage).Where(task => !IsDone(stage, task))];

    /// <summary>Does nothing where the task is done already. The last stage returns the summary.</summary>
    public JobSummary? Run(string name, int task, JobContext context)
    {
        ClusterStage stage = Find(name, task);
        if (Fingerprint.OfWork(plan) != work.Fingerprint)
            throw Fault.Storage("The inputs or the program have changed since the submission. Submit it again.");
        folder.Refresh();
        if (stamp.Holds || (IsDone(stage, task) && !FollowsDamage(stage)))
        {
            plan.Log.LogInformation("Task {Task} of {Stage:l} is done already", task, name);
            return null;
        }
        ClusterStage[] before = [.. Stages.TakeWhile(other => other != stage)];
        // Both stages that write have staged files, which may have been lost since.
        int awaited = before is [.., { Name: Pipeline.Run.Stages.Assemble }] ? 2 : 1;
        foreach (ClusterStage earlier in before.TakeLast(awaited))
        {
            if (AwaitedInVain(earlier, context.Cancellation) is [var missing, ..])
                throw Fault.Usage($"Task {missing} of the stage {earlier.Name} must finish before {name}.");
        }

        DiscardDamaged(stage, task);
        using var store = new SharedStore(folder.Results(stage, task), LikeliestFirst(before, task));
        using var job = new Job(plan, store, work.Shards, work.Sizes, context.Cancellation)
        {
            Progress = context.Progress,
        };
        if (name == Pipeline.Run.Stages.Finish)
            return Finish(job, store, before);

        foreach (Stage<Job> part in stage.Parts)
            job.Run(part, new Assignment(task, stage.Tasks(work)));
        var cost = new TaskRecord(job.Times.Sum(time => time.Seconds), Resources.PeakMemory(), plan.Warnings.All);
        job.Rows.Slots.Put(RecordOf(stage, task), cost);
        if (ClusterStage.WritesOutput(name))
            staged.Write(name, job.Rows.Shards[task]);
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

    private static RecordSlot<TaskRecord> RecordOf(ClusterStage stage, int task) =>
        new($"{stage.Name}.{task}", WorkJson.Default.TaskRecord);

    private ClusterStage Find(string name, int task)
    {
        string names = string.Join(", ", Stages.Select(stage => stage.Name));
        ClusterStage stage = Stages.Find(stage => stage.Name == name)
            ?? throw Fault.Usage($"This job has no stage {Wording.Quote(name)}. Its stages are {names}.");
        return task < stage.Tasks(work)
            ? stage
            : throw Fault.Usage($"The stage {name} has the tasks 0 to {stage.Tasks(work) - 1}.");
    }

    private IEnumerable<string> LikeliestFirst(IEnumerable<ClusterStage> stages, int reader) =>
        from stage in stages.Reverse()
        from task in Tasks(stage)
        orderby stage.Spread == Spread.Once || task == reader descending
        select folder.Results(stage, task);

    /// <summary>
    /// Slurm starts a task only once the stage before has succeeded, so there its results are on their way.
    /// </summary>
    private int[] AwaitedInVain(ClusterStage stage, CancellationToken cancellation)
    {
        bool isInTurn =
            Environment
                .GetEnvironmentVariable("SLURM_JOB_NAME")
                ?.StartsWith(SlurmScripts.JobName, StringComparison.Ordinal)
            is true;
        for (
            int seconds = 0;
            isInTurn && seconds < WorkFolder.SecondsToAppear && Unfinished(stage) is not [];
            seconds++
        )
        {
            if (folder.DamagedStages().Count > 0 || cancellation.WaitHandle.WaitOne(1000))
                break;
            folder.Refresh();
        }
        return Unfinished(stage);
    }

    private bool FollowsDamage(ClusterStage stage) =>
        folder.DamagedStages().Overlaps(Stages.TakeWhile(other => other != stage).Select(earlier => earlier.Name));

    /// <summary>The later stages go too: on another processor, the task might not repeat its last digits.</summary>
    private void DiscardDamaged(ClusterStage stage, int task)
    {
        string note = WorkFolder.DamageNote(folder.Results(stage, task));
        if (!File.Exists(note))
            return;
        foreach (ClusterStage later in Stages.SkipWhile(other => other != stage).Skip(1))
            Array.ForEach(Tasks(later), other => File.Delete(folder.Results(later, other)));
        File.Delete(folder.Results(stage, task));
        File.Delete(note);
    }

    private bool IsDone(ClusterStage stage, int task) =>
        File.Exists(folder.Results(stage, task))
        && !File.Exists(WorkFolder.DamageNote(folder.Results(stage, task)))
        && (!ClusterStage.WritesOutput(stage.Name) || staged.Holds(stage.Name, task));

    /// <summary>The summary gives each stage's seconds summed over its tasks, and the largest peak of any.</summary>
    private JobSummary Finish(Job job, SharedStore store, IEnumerable<ClusterStage> stages)
    {
        long peak = 0;
        foreach (ClusterStage stage in stages)
        {
            TaskRecord[] tasks = [.. Tasks(stage).Select(task => job.Rows.Slots.Get(RecordOf(stage, task)))];
            job.Times.Add(new(stage.Name, tasks.Sum(task => task.Seconds)));
            peak = Math.Max(peak, tasks.Max(task => task.PeakMemory));
            foreach (Warning warning in tasks.SelectMany(task => task.Warnings))
                plan.Warnings.Add(warning);
        }
        if (stages.Any(stage => stage.Name == Pipeline.Run.Stages.Write))
            job.Outputs.Adopt();
        else
            job.Outputs.Claim();
        foreach (Stage<Job> part in Stages[^1].Parts)
            job.RunAll(part);
        long stored = new DirectoryInfo(folder.Data).EnumerateFiles().Sum(file => file.Length);
        JobSummary summary = Conclusion.Run(
            job.Rows,
            job.Outputs,
            new RunCost(job.Times, () => Math.Max(peak, Resources.PeakMemory()), stored)
        );
        stamp.Write();

        // NFS cannot remove a folder while a file in it is open.
        store.Dispose();
        folder.DropData();
        return summary;
    }
}

/// <summary>What a task leaves for the summary.</summary>
internal sealed record TaskRecord(double Seconds, long PeakMemory, Warning[] Warnings);
