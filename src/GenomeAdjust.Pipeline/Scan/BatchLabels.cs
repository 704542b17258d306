using System.Numerics;
using System.Runtime.CompilerServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>
/// Numbers the labels of a batch. A label is spelled out and hashed about once: not again for the further rows of a
/// run, nor where families are interleaved and the same entries of a dictionary come back.
/// </summary>
/// <param name="batch">The rows.</param>
/// <param name="parts">The columns that make a label.</param>
/// <param name="isWithin">Whether the last is one within the groups, where a row without a value has no label.</param>
/// <param name="missing">The words that are no values.</param>
internal sealed class BatchLabels(BatchScan batch, Cells[] parts, bool isWithin, MissingValues missing)
{
    /// <summary>After a run that is shorter than this, the next rows are taken one by one.</summary>
    private const int LongRun = 8;

    private const int SingleRows = 256;

    /// <summary>Adds the labels in the order of their rows. Rows that were not tested may get none.</summary>
    public Memory<LabelRun> Number(DistinctValues labels)
    {
        Memory<LabelRun> all = batch.Batch.Allocate<LabelRun>().Memory;
        Span<LabelRun> runs = all.Span[..FindRuns(all.Span)];
        if (parts is [var only])
            NumberPart(only, runs, labels, needsName: isWithin);
        else
            NumberTogether(runs, labels);

        int count = 0;
        foreach (LabelRun run in runs)
        {
            count += count > 0 && runs[count - 1].Label == run.Label ? 0 : 1;
            runs[count - 1] = run;
        }
        return all[..count];
    }

    /// <summary>Cuts the rows into runs in which no part changes. Their labels are 0, or -1 for none.</summary>
    private int FindRuns(Span<LabelRun> runs)
    {
        int[] ends = new int[parts.Length];
        int count = 0;
        for (int row = 0; row < batch.Rows;)
        {
            int end = batch.Rows;
            for (int part = 0; part < parts.Length; part++)
            {
                if (ends[part] <= row)
                    ends[part] = parts[part].Span.RunEnd(row, batch.Rows);
                end = Math.Min(end, ends[part]);
            }
            if (end - row >= LongRun)
                runs[count++] = new(end, Counts(row..(row = end)) ? 0 : -1);
            else
                for (end = Math.Min(batch.Rows, row + SingleRows); row < end; row++)
                    runs[count++] = new(row + 1, batch.SelectsAll || Counts(row..(row + 1)) ? 0 : -1);
        }
        return count;
    }

    private bool Counts(Range rows) => isWithin ? batch.SelectsAny(rows) : batch.WasAnyTested(rows);

    /// <summary>Gives each run that has a label the number of its value in one column.</summary>
    private void NumberPart(Cells cells, Span<LabelRun> runs, DistinctValues values, bool needsName)
    {
        using var memo = new Memo(runs.Length);
        using ByteBuffer label = new();
        using ByteBuffer text = new();
        int Spell(int row)
        {
            label.Count = 0;
            return Label.AddCell(label, cells, row, text, missing) || !needsName ? values.Add(label.Written) : -1;
        }

        CellSpan span = cells.Span;
        Span<Memo.Entry> known = memo.Entries;
        int? ofNull = null;
        (int Row, int Number) last = (-1, 0);
        for (int next = 0; (next = Recall(span, runs, next, known)) < runs.Length; next++)
        {
            int row = runs[next].End - 1;
            if (span.IsNull(row))
            {
                runs[next] = new(row + 1, ofNull ??= Spell(row));
                continue;
            }
            last = (row, last.Row >= 0 && span[last.Row].SequenceEqual(span[row]) ? last.Number : Spell(row));
            Memo.Find(known, span.Identity(row)) = new(span.Identity(row), last.Number);
            runs[next] = new(row + 1, last.Number);
        }
    }

    /// <summary>Numbers runs up to the first whose value is null or unknown, and returns that one.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Recall(in CellSpan cells, Span<LabelRun> runs, int next, Span<Memo.Entry> known)
    {
        for (; next < runs.Length; next++)
        {
            (int end, int label) = runs[next];
            if (label < 0)
                continue;
            long identity = cells.Identity(end - 1);
            ref Memo.Entry entry = ref Memo.Find(known, identity);
            if (cells.IsNull(end - 1) || !entry.Holds(identity))
                break;
            runs[next] = new(end, entry.Number);
        }
        return next;
    }

    /// <summary>The numbers of a run's values, as the digits of one number, are its identity.</summary>
    private void NumberTogether(Span<LabelRun> runs, DistinctValues labels)
    {
        using var memory = new Batch(0, runs.Length);
        Span<long> identities = memory.Allocate<long>().Span;
        identities.Clear();
        DistinctValues[] values = [.. parts.Select(_ => memory.Own(new DistinctValues()))];
        Scratch<LabelRun>[] numbered = [.. parts.Select(_ => memory.Allocate<LabelRun>())];
        double combinations = 1;
        for (int part = 0; part < parts.Length; part++)
        {
            Span<LabelRun> own = numbered[part].Span;
            runs.CopyTo(own);
            NumberPart(parts[part], own, values[part], needsName: isWithin && part == parts.Length - 1);
            int count = values[part].Count;
            combinations *= count;
            for (int run = 0; run < own.Length; run++)
                identities[run] = identities[run] * count + own[run].Label;
        }

        using var memo = new Memo(runs.Length);
        using ByteBuffer label = new();
        int Spell(int run)
        {
            label.Count = 0;
            for (int part = 0; part < parts.Length; part++)
                label.Write(values[part][numbered[part].Span[run].Label]);
            return labels.Add(label.Written);
        }

        Span<Memo.Entry> known = memo.Entries;
        ReadOnlySpan<LabelRun> ofLast = numbered is [.., var last] ? last.Span : runs;
        for (int run = 0; run < runs.Length; run++)
        {
            if (ofLast[run].Label < 0)
            {
                runs[run] = ofLast[run];
                continue;
            }
            long identity = combinations < long.MaxValue / 2 ? identities[run] : run;
            ref Memo.Entry entry = ref Memo.Find(known, identity);
            if (!entry.Holds(identity))
                entry = new(identity, Spell(run));
            runs[run] = runs[run] with { Label = entry.Number };
        }
    }

    /// <summary>The numbers of some identities. One that comes later takes the place of one with its hash.</summary>
    private readonly struct Memo : IDisposable
    {
        private readonly Scratch<Entry> entries;

        public Memo(int lookups)
        {
            entries = Scratch.Of<Entry>((int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(lookups, 16, 1 << 14)));
            entries.Span.Clear();
        }

        public Span<Entry> Entries => entries.Span;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ref Entry Find(Span<Entry> entries, long identity) =>
            ref entries[(int)((ulong)identity * 0x9e3779b97f4a7c15 >> 50) & (entries.Length - 1)];

        public void Dispose() => entries.Dispose();

        public readonly struct Entry(long identity, int number)
        {
            private readonly bool isFilled = true;

            public int Number => number;

            public bool Holds(long other) => isFilled && identity == other;
        }
    }
}
