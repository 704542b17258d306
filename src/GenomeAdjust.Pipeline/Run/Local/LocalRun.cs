using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Features;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Run.Local;

/// <summary>
/// Runs every stage of a job in this process, in memory as far as the budget allows and past that on disk.
/// </summary>
internal static class LocalRun
{
    /// <summary>
    /// The least that a row takes at the peak: its key and range after the partition, its key and place after the sort.
    /// </summary>
    public const int PeakBytesPerRow = 22;

    public static JobSummary Run(JobPlan plan, JobProgress progress, CancellationToken cancellation)
    {
        (long rows, long outputBytes) = Preflight.CheckInputs(plan);
        Preflight.Announce(plan);
        var spill = new SpillPages(plan.Options.TempFolder);
        using var store = new PagedStore(new MemoryPages(plan.Budget.ForRows), spill);
        long spilled = rows * PeakBytesPerRow * plan.PColumns.Length - plan.Budget.ForRows;
        if (spilled > 0)
        {
            spill.Open();
            Preflight.CheckSpace(plan.Options.TempFolder, spilled, "Spilling (--temp-dir)");
            plan.Log.LogInformation(
                "The rows do not fit in memory, and will spill to {Folder:l}",
                plan.Options.TempFolder
            );
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var job = new Job(
            plan,
            store,
            shards: 1,
            plan.Budget.Sizes(rows, spilled > 0 ? Medium.Disk : Medium.Memory),
            stop.Token
        )
        {
            Progress = progress,
        };
        job.Outputs.Claim();
        job.Outputs.CheckSpace(outputBytes);
        using (var copy = new EarlyCopy(plan, job.Outputs, stop))
        {
            foreach (Stage<Job> stage in Stages.For(plan.Options))
            {
                if (stage.Name == Stages.Write)
                    copy.Wait();
                copy.Guard(() => job.Run(stage, Assignment.All));
            }
        }
        progress.Begin(Stages.Finish);
        return Conclusion.Run(job.Rows, job.Outputs, new RunCost(job.Times, Resources.PeakMemory, spill.Peak));
    }
}
