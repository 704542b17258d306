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
internal sealed class StoredLabels(Slots slots, long[] starts, int[]? inJob) : RowValues<int>(starts)
{
    protected override void Read(int batch, int skipped, Span<int> values)
    {
        using Scratch<LabelRun> runs = slots.Get(ScanSlots.LabelRuns[batch]).Load();
        using Scratch<int> inShard = slots.Get(ScanSlots.NumbersInShard[batch]).Load();
        int row = 0;
        foreach ((int end, int label) in runs.Span)
        {
            int last = Math.Min(end - skipped, values.Length);
            if (last <= row)
                continue;
            int number = label < 0 ? -1 : inShard.Span[label];
            values[row..last].Fill(number < 0 || inJob is null ? number : inJob[number]);
            row = last;
        }
    }

    protected override void Drop(int batch) => slots.Drop(ScanSlots.LabelRuns[batch]);
}
