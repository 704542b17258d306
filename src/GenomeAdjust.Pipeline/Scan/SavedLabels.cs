using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>A label, and the size that a column states for it; 0 where none does.</summary>
internal readonly record struct SavedLabel(ReadOnlyMemory<byte> Bytes, double StatedTests);

/// <summary>The labels of a shard or a job in the store. They are read a chunk at a time.</summary>
internal sealed class SavedLabels(Slots slots)
{
    private static readonly Slot<Totals> Total = new("count");

    // [chunk]
    private static readonly Slot<byte> Texts = new("bytes");
    private static readonly Slot<int> Ends = new("ends");
    private static readonly Slot<double> Sizes = new("stated-tests");

    private readonly Totals totals = slots.Get(Total).Single();

    public int Count => totals.Count;

    /// <summary>The memory that they would take as <see cref="Labels"/>.</summary>
    public long Bytes => totals.Bytes;

    /// <summary>Whether they were saved in several turns, so that one may be there twice.</summary>
    public bool MayRepeat => totals.Turns > 1;

    public bool HasStatedTests => totals.HasStatedTests;

    /// <summary>By the labels' numbers. It may end early, and holds 0 where no size is stated.</summary>
    public double[] StatedTests
    {
        get
        {
            double[] tests = new double[HasStatedTests ? Count : 0];
            foreach ((int number, SavedLabel label) in WithSizes.Take(tests.Length).Index())
                tests[number] = label.StatedTests;
            return tests;
        }
    }

    /// <summary>In the order of their numbers.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> All => WithSizes.Select(label => label.Bytes);

    public IEnumerable<SavedLabel> WithSizes
    {
        get
        {
            for (int chunk = 0; chunk < totals.Chunks; chunk++)
            {
                byte[] bytes = slots.Get(Texts[chunk]).ToArray();
                int[] ends = slots.Get(Ends[chunk]).ToArray();
                double[] tests = slots.Get(Sizes[chunk]).ToArray();
                for (int label = 0; label < ends.Length; label++)
                    yield return new(
                        bytes.AsMemory((label == 0 ? 0 : ends[label - 1])..ends[label]),
                        label < tests.Length ? tests[label] : 0
                    );
            }
        }
    }

    /// <summary>Saves labels in turns. Their numbers go on from one to the next.</summary>
    public sealed class Writer
    {
        private Totals totals;

        public int Count => totals.Count;

        public void Add(Slots slots, Labels labels)
        {
            if (labels.Table.Count == 0)
                return;
            if (labels.Table.Count > Array.MaxLength - Count)
                throw Fault.Usage($"A job can have at most {Array.MaxLength:N0} groups or sets.");
            ReadOnlySpan<double> tests = labels.AllStatedTests;
            int chunks = totals.Chunks;
            foreach (PackedValues chunk in labels.Table.Chunks)
            {
                int stated = Math.Min(tests.Length, chunk.Ends.Length);
                slots.Put(Texts[chunks], chunk.Bytes);
                slots.Put(Ends[chunks], chunk.Ends);
                slots.Put(Sizes[chunks++], tests[..stated]);
                tests = tests[stated..];
            }
            totals = new(
                Count + labels.Table.Count,
                chunks,
                totals.Turns + 1,
                totals.HasStatedTests || !labels.AllStatedTests.IsEmpty,
                totals.Bytes + labels.Bytes
            );
        }

        public void Finish(Slots slots) => slots.Put(Total, totals);
    }

    private readonly record struct Totals(int Count, int Chunks, int Turns, bool HasStatedTests, long Bytes);
}
