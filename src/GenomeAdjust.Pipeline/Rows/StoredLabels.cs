using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>Consecutive rows of a batch, up to <paramref name="End"/>, that have one label; -1 is none.</summary>
internal readonly record struct LabelRun(int End, int Label);

/// <summary>
/// The label of each row, as its number in the job, or -1. A batch numbers its labels in parallel with the others, so
/// its numbers are translated to the shard's as they are read, and those to the job's.
/// </summary>
/// <param name="slots">Those of the labelling in the shard.</param>
/// <param name="starts">Where the batches start.</param>
/// <param name="inJob">The job's number for each of the shard's; null where they are the same.</param>
internal sealed class StoredLabels(Slots slots, long[] starts, Stored<int>? inJob) : RowValues<int>(starts)
{
    // [batch]; one of the two is empty. Where families are interleaved, a number for each row is smaller than the runs.
    private static readonly Slot<LabelRun> Runs = new("runs");
    private static readonly Slot<short> OfEachRow = new("rows");

    /// <summary>Stores the runs of a batch, which has so many labels.</summary>
    public static void Store(Slots slots, int batch, ReadOnlySpan<LabelRun> runs, int labels)
    {
        bool areShort = runs is [.., var last] && runs.Length > last.End / 4 && labels <= short.MaxValue;
        using Scratch<short> buffer = Scratch.Of<short>(areShort ? runs[^1].End : 0);
        Span<short> ofRows = buffer.Span;
        for (int row = 0, run = 0; row < ofRows.Length; run++)
        {
            for ((int end, int label) = runs[run]; row < end; row++)
                ofRows[row] = (short)label;
        }
        slots.Put<short>(OfEachRow[batch], ofRows);
        slots.Put(Runs[batch], areShort ? [] : runs);
    }

    protected override void Read(int batch, int skipped, Span<int> values)
    {
        using Scratch<int> buffer = slots.Get(ScanSlots.NumbersInShard[batch]).Load();
        Span<int> numbers = buffer.Span;
        if (inJob is { } table)
            Translate(numbers, table);
        if (slots.Get(OfEachRow[batch]) is { Count: > 0 } ofRows)
            ReadRows(ofRows, skipped, numbers, values);
        else
            ReadRuns(batch, skipped, numbers, values);
    }

    protected override void Drop(int batch)
    {
        slots.Drop(Runs[batch]);
        slots.Drop(OfEachRow[batch]);
    }

    private static void ReadRows(Stored<short> stored, int skipped, ReadOnlySpan<int> numbers, Span<int> values)
    {
        using Scratch<short> buffer = Scratch.Of<short>(values.Length);
        Span<short> labels = buffer.Span;
        stored.Read(skipped, labels);
        for (int row = 0; row < labels.Length; row++)
            values[row] = labels[row] < 0 ? -1 : numbers[labels[row]];
    }

    private void ReadRuns(int batch, int skipped, ReadOnlySpan<int> numbers, Span<int> values)
    {
        // A run has at least one row, which bounds those that can reach the rows from either end.
        Stored<LabelRun> stored = slots.Get(Runs[batch]);
        int first = Math.Max(0, stored.Count - (Batch(batch).Count - skipped));
        using Scratch<LabelRun> runs = Scratch.Of<LabelRun>(Math.Min(stored.Count, skipped + values.Length) - first);
        stored.Read(first, runs.Span);

        int row = 0;
        foreach ((int end, int label) in runs.Span)
        {
            int last = Math.Min(end - skipped, values.Length);
            int number = label < 0 ? -1 : numbers[label];
            if (last == row + 1)
                values[row] = number;
            else if (last > row)
                values[row..last].Fill(number);
            row = Math.Max(row, last);
        }
    }

    /// <summary>The table may be large, so it stays in the store and is read in order, a page at a time.</summary>
    private static void Translate(Span<int> numbers, Stored<int> table)
    {
        const int Page = 1024;
        using Scratch<double> sorted = Scratch.Of<double>(numbers.Length);
        using Scratch<int> places = Scratch.Of<int>(numbers.Length);
        for (int label = 0; label < numbers.Length; label++)
            (sorted.Span[label], places.Span[label]) = (numbers[label], label);
        KeySort.SortInPlace(sorted.Span, places.Span);

        Span<int> page = stackalloc int[Page];
        int first = -Page;
        foreach (int label in places.Span)
        {
            if (numbers[label] - first >= Page)
                table.Read(first = numbers[label], page[..Math.Min(Page, table.Count - first)]);
            numbers[label] = page[numbers[label] - first];
        }
    }
}
