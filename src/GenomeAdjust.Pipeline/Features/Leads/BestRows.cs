using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Leads;

/// <summary>The rows of a batch that have the smallest p-value of their group there, in any p column.</summary>
internal static class BestRows
{
    public static ReadOnlySpan<int> Of(BatchScan batch)
    {
        ReadOnlyMemory<LabelRun> runs = batch.Groups?.Runs ?? new LabelRun[] { new(batch.Rows, 0) };
        using Scratch<double> smallest = Scratch.Of<double>(batch.Groups?.Labels.Count ?? 1);
        Span<bool> isBest = batch.Allocate<bool>();
        isBest.Clear();
        foreach (Memory<double> keys in batch.Keys)
            Note(keys.Span, runs.Span, smallest.Span, isBest);

        Span<int> rows = batch.Allocate<int>();
        int count = 0;
        for (int row = 0; isBest[row..].IndexOf(true) is >= 0 and var distance; row++)
            rows[count++] = row += distance;
        return rows[..count];
    }

    private static void Note(
        ReadOnlySpan<double> keys,
        ReadOnlySpan<LabelRun> runs,
        Span<double> smallest,
        Span<bool> isBest
    )
    {
        smallest.Fill(1);
        for (int run = 0, row = 0; run < runs.Length; row = runs[run++].End)
        {
            if (runs[run] is (int end, >= 0 and int label))
                smallest[label] = Math.Min(smallest[label], KeyExtent.Of(keys[row..end]).Smallest);
        }
        for (int run = 0, row = 0; run < runs.Length; run++)
        {
            double least = runs[run].Label < 0 ? double.NaN : smallest[runs[run].Label];
            for (int end = runs[run].End; row < end; row++)
                isBest[row] |= keys[row] == least;
        }
    }
}
