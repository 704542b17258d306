using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Run.Local;

/// <summary>
/// Runs every stage of a job in this process, in memory as far as the budget allows and past that on disk.
/// </summary>
internal static class LocalRun
{
    /// <summary>On more threads than these, text is decompressed again sooner than one file can take it.</summary>
    private const int ThreadsThatGainFromKeptText = 3;

    public static JobSummary Run(JobPlan plan, JobProgress progress, CancellationToken cancellation) =>
        Scratch.Run(isLavish: plan.Budget.IsAmple, () => CheckAndRun(plan, progress, cancellation));

    private static JobSummary CheckAndRun(JobPlan plan, JobProgress progress, CancellationToken cancellation)
    {
        JobSize size = Preflight.CheckInputs(plan);
        Announcement.Log(plan);
        return Run(plan, size, Shards(plan, size), progress, cancellation);
    }

    /// <summary>Inputs that are read side by side are divided as they are on a cluster.</summary>
    private static int Shards(JobPlan plan, JobSize size) =>
        plan.ReadsSideBySide(size.StreamBytes)
            ? Math.Min(plan.Inputs.Files.Count, JobPlan.FilesPerThread * plan.Budget.Threads)
            : 1;

    /// <summary>
    /// The kept text lies in the system's cache, which counts against a cgroup's limit on memory too.
    /// </summary>
    private static void KeepText(JobPlan plan, long text, long spareMemory)
    {
        int decompressing = Math.Min(
            plan.Budget.Threads,
            plan.FirstTable.IsOneStream ? plan.Inputs.Files.Count : int.MaxValue
        );
        if (text == 0 || plan.Options.Output is null || decompressing > ThreadsThatGainFromKeptText)
            return;

        // The output may go to the same disk.
        long room = Math.Min(spareMemory, Preflight.FreeSpace(plan.Options.TempFolder) / 4);
        if (text <= room)
            plan.KeptText.Allow(plan.Options.TempFolder, room);
    }

    private static JobSummary Run(
        JobPlan plan,
        JobSize size,
        int shards,
        JobProgress progress,
        CancellationToken cancellation
    )
    {
        (long rows, long outputBytes, long text, _) = size;
        var spill = new SpillPages(plan.Options.TempFolder);
        using var store = new PagedStore(new MemoryPages(plan.Budget.ForRows), spill);
        long stored = rows * plan.Demand.SpilledBytesPerRow * plan.PColumns.Length + size.OtherRows * sizeof(double);
        long spilled = stored - plan.Budget.ForRows;
        KeepText(plan, text, spareMemory: -spilled);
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
            shards,
            plan.Budget.Sizes(size.InRound(plan), spilled > 0 ? Medium.Disk : Medium.Memory),
            stop.Token
        )
        {
            Progress = progress,
        };
        job.Outputs.Claim();
        job.Outputs.CheckSpace(outputBytes);
        using (var copy = new EarlyCopy(plan, job.Outputs, stop))
        {
            foreach (Stage<Job> stage in Stages.For(plan))
            {
                if (stage.Name == Stages.Write)
                    copy.Wait();
                copy.Guard(() => job.RunAll(stage));
                plan.KeptText.Complete();
            }
        }
        progress.Begin(Stages.Finish);
        return Conclusion.Run(job.Rows, job.Outputs, new RunCost(job.Times, Resources.PeakMemory, spill.Peak));
    }
}
