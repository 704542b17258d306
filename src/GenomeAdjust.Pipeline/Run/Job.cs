using System.Collections.Concurrent;
using System.Diagnostics;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Run;

/// <summary>
/// A job in this process: its rows, its outputs and the time that its stages take. No feature sees it.
/// </summary>
internal sealed class Job : IDisposable
{
    private const long SmallProcess = 192 << 20;

    private readonly ConcurrentDictionary<string, TimeSpan> steps = [];

    /// <summary>The job with the share of its threads that a shard has while all run side by side.</summary>
    private readonly Lazy<Job>? forOneShard;

    public Job(JobPlan plan, SlotStore store, int shards, RangeSizes sizes, CancellationToken cancellation)
    {
        var workers = new Workers(plan.Budget.Threads, cancellation)
        {
            Spent = (step, time) => steps.AddOrUpdate(step, time, (_, before) => before + time),
        };
        Rows = new AdjustedRows(plan, store, shards, sizes, workers);
        Outputs = new JobOutputs(plan);
        forOneShard = new(() =>
            new Job(this, new AdjustedRows(plan, store, shards, sizes, workers.SharedAmong(shards)))
        );
    }

    private Job(Job whole, AdjustedRows rows) => (Rows, Outputs, Progress) = (rows, whole.Outputs, whole.Progress);

    public AdjustedRows Rows { get; }
    public JobOutputs Outputs { get; }
    public JobProgress Progress { get; init; } = new();
    public List<StageTime> Times { get; } = [];

    public void Run(Stage<Job> stage, Assignment assigned) => Timed(stage.Name, 1, () => stage.Run(this, assigned));

    /// <summary>Runs every task of a stage in this process.</summary>
    public void RunAll(Stage<Job> stage)
    {
        int shards = Rows.Shards.Count;
        if (stage.Spread != Spread.ByShard || shards == 1)
            Run(stage, Assignment.All);
        else
            Timed(
                stage.Name,
                shards,
                () => Rows.Workers.Run(shards, shard => stage.Run(forOneShard!.Value, new Assignment(shard, shards)))
            );
    }

    public void Dispose() => Outputs.Dispose();

    private void Timed(string stage, int tasks, Action run)
    {
        long started = Stopwatch.GetTimestamp();
        steps.Clear();
        Progress.Begin(stage, tasks);
        run();

        // The next stage wants buffers of other sizes. A small job leaves its own to the next one.
        if (!Rows.Plan.Budget.IsAmple || Environment.WorkingSet > SmallProcess)
            Scratch.ReleaseIdle();
        if (GC.GetTotalMemory(forceFullCollection: false) > Rows.Plan.Resources.Memory.Value / 16)
            Rows.Plan.Budget.GiveBack();
        Times.Add(new(stage, Stopwatch.GetElapsedTime(started).TotalSeconds));
        if (Rows.Plan.Log.IsEnabled(LogLevel.Debug))
            Rows.Plan.Log.LogDebug(
                "Stage {Stage:l} took {Seconds:F3} s{Steps:l}; peak memory {Peak:l}",
                stage,
                Times[^1].Seconds,
                string.Concat(
                    steps
                        .OrderByDescending(step => step.Value)
                        .Select(step => $", {step.Key} {step.Value.TotalSeconds:F3}")
                ),
                Wording.Size(Resources.PeakMemory())
            );
    }
}
