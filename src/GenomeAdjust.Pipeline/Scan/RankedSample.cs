using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>A note about a row, and the number by which the notes that are kept are chosen.</summary>
internal interface IRanked<T> : IComparable<T>
{
    double Rank { get; }
}

/// <summary>Keeps notes about the rows of the least rank. Of equal ones, the earlier are kept.</summary>
/// <param name="slot">Where a shard's are saved.</param>
/// <param name="kept">How many.</param>
internal abstract class RankedSample<T>(Slot<T> slot, int kept) : ScanPart
    where T : unmanaged, IRanked<T>
{
    private readonly ConcurrentDictionary<int, T[]> unmerged = [];
    private readonly List<T> least = [];

    /// <summary>The largest rank with which a later row can be kept. NaN where none can.</summary>
    protected double Limit { get; private set; } = 1;

    /// <summary>Those of the whole job, in order.</summary>
    public T[] Of(ScannedRows rows) =>
        [.. rows.Shards.SelectMany(shard => shard.Slots.Get(slot).ToArray()).Order().Take(kept)];

    public override void Merge(Slots shard, int batch)
    {
        if (!unmerged.TryRemove(batch, out T[]? rows))
            return;
        least.AddRange(rows);
        if (least.Count < 2 * kept)
            return;
        least.Sort();
        least.RemoveRange(kept, least.Count - kept);
        Limit = double.IsFinite(least[^1].Rank) ? Math.BitDecrement(least[^1].Rank) : double.NaN;
    }

    public override void Save(Slots shard) => shard.Put<T>(slot, CollectionsMarshal.AsSpan(least));

    protected void Offer(BatchScan batch, T[] rows)
    {
        if (rows is not [])
            unmerged[batch.Number] = rows;
    }
}
