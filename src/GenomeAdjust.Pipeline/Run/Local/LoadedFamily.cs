using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Run.Local;

internal static class LoadedFamily
{
    /// <summary>
    /// The keys of the first p column, read as <c>adjust</c> reads them, in memory and without the missing ones.
    /// </summary>
    public static double[] Read(JobPlan plan, CancellationToken cancellation)
    {
        using var store = new PagedStore(new MemoryPages(plan.Budget.ForRows), new SpillPages(plan.Options.TempFolder));
        var rows = new ScannedRows(
            plan,
            store,
            shards: 1,
            new RangeSizes(),
            new Workers(plan.Budget.Threads, cancellation)
        );
        ShardScan.Run(plan, rows.Shards[0], rows.Workers, new JobProgress());
        ShardScan.Join(rows);
        plan.Budget.Reserve(24 * rows.Tally.Rows, "the whole family into memory");
        double[] keys = new double[rows.Tally.Rows];
        rows.Keys(rows.Shards[0], 0).Read(0, keys);
        return Array.FindAll(keys, key => !double.IsNaN(key));
    }
}
