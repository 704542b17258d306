using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>Consecutive rows of a shard.</summary>
internal readonly record struct RowSpan(long First, int Count);

/// <summary>One value for each row of a shard, stored batch by batch.</summary>
/// <param name="starts">The first row of each batch, and then the number of rows.</param>
internal abstract class RowValues<T>(long[] starts)
{
    private readonly int[] released = new int[starts.Length];

    public long Rows => starts[^1];

    public int Batches => starts.Length - 1;

    public RowSpan Batch(int batch) => new(starts[batch], (int)(starts[batch + 1] - starts[batch]));

    public void Read(long firstRow, Span<T> values)
    {
        foreach ((int batch, int skipped, Range part) in Parts(firstRow, values.Length))
            Read(batch, skipped, values[part]);
    }

    /// <summary>Drops each batch once all of its rows have been released.</summary>
    public void Release(long firstRow, int count)
    {
        foreach ((int batch, _, Range part) in Parts(firstRow, count))
        {
            if (Interlocked.Add(ref released[batch], part.End.Value - part.Start.Value) == Batch(batch).Count)
                Drop(batch);
        }
    }

    protected abstract void Read(int batch, int skipped, Span<T> values);

    protected abstract void Drop(int batch);

    private IEnumerable<(int Batch, int Skipped, Range Part)> Parts(long firstRow, int count)
    {
        int found = Array.BinarySearch(starts, firstRow);
        for (int batch = found >= 0 ? found : ~found - 1, done = 0; done < count; batch++)
        {
            int taken = (int)Math.Min(count - done, starts[batch + 1] - firstRow - done);
            if (taken > 0)
                yield return (batch, (int)(firstRow + done - starts[batch]), done..(done + taken));
            done += taken;
        }
    }
}

/// <summary>Values that are stored as they are.</summary>
internal sealed class StoredValues<T>(Slots slots, Slot<T> series, long[] starts) : RowValues<T>(starts)
    where T : unmanaged
{
    protected override void Read(int batch, int skipped, Span<T> values) =>
        slots.Get(series[batch]).Read(skipped, values);

    protected override void Drop(int batch) => slots.Drop(series[batch]);
}
