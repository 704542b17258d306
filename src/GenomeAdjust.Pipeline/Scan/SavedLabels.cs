using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>The labels of a shard or a job in the store. They are read a chunk at a time.</summary>
internal sealed class SavedLabels(Slots slots)
{
    private static readonly Slot<int> Total = new("count");
    private static readonly Slot<double> Sizes = new("stated-tests");

    // [chunk]
    private static readonly Slot<byte> Bytes = new("bytes");
    private static readonly Slot<int> Ends = new("ends");

    public int Count => slots.Get(Total).Single();

    /// <summary>By the labels' numbers. It may end early, and holds 0 where no size is stated.</summary>
    public double[] StatedTests => slots.Get(Sizes).ToArray();

    /// <summary>In the order of their numbers.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> All
    {
        get
        {
            for (int chunk = 0, left = Count; left > 0; chunk++)
            {
                byte[] bytes = slots.Get(Bytes[chunk]).ToArray();
                int[] ends = slots.Get(Ends[chunk]).ToArray();
                left -= ends.Length;
                for (int label = 0; label < ends.Length; label++)
                    yield return bytes.AsMemory((label == 0 ? 0 : ends[label - 1])..ends[label]);
            }
        }
    }

    public static void Save(Labels labels, Slots slots)
    {
        slots.Put(Total, labels.Table.Count);
        slots.Put(Sizes, labels.AllStatedTests);
        foreach ((int number, PackedValues chunk) in labels.Table.Chunks.Index())
        {
            slots.Put(Bytes[number], chunk.Bytes);
            slots.Put(Ends[number], chunk.Ends);
        }
    }
}
