using GenomeAdjust.Memory;
using GenomeAdjust.Pipeline.Scanning;
using GenomeAdjust.Pipeline.Storage;
using GenomeAdjust.Ranges;

namespace GenomeAdjust.Pipeline;

internal static class LoadedFamily
{
    /// <summary>
    /// The keys of the first p column, read as <c>adjust</c> reads them, in memory and without the missing ones.
    /// </summary>
    public static double[] Read(JobPlan plan, CancellationToken cancellation)
    {
        using var store = new PagedStore(new MemoryPages(plan.Budget.ForRows), new SpillPages(plan.Options.TempFolder));
        var job = new Job(plan, store, shards: 1, new RangeSizes(), cancellation);
        ShardScan.Run(job, job.Shards[0]);
        ScanFindings.Check(plan, job.Tally);
        foreach (Tables.Warning warning in ScanFindings.Warnings(plan, job.Tally))
            plan.Warnings.Add(warning);
        plan.Budget.Reserve(24 * job.Tally.Rows, "the whole family into memory");
        double[] keys = new double[job.Tally.Rows];
        job.Keys(job.Shards[0], 0).Read(0, keys);
        return Array.FindAll(keys, key => !double.IsNaN(key));
    }
}
