using System.Collections.Concurrent;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>
/// A way to divide the rows into families: by their groups, or by a further column within the groups.
/// </summary>
/// <param name="Name">Keeps its slots apart.</param>
/// <param name="Within">The further column. A row without a value there has no label.</param>
internal sealed record Labelling(string Name, NamedColumn? Within)
{
    public static Labelling Groups { get; } = new("groups", null);

    public ScanPart Scan(JobPlan plan) => new Part(this, plan);

    /// <summary>Gives the labels of several shards common numbers.</summary>
    public void Join(ScannedRows rows)
    {
        if (rows.Shards.Count == 1)
            return;
        using var all = new Labels();
        foreach (Slots shard in rows.Shards.Select(shard => shard.Slots.Within(Name)))
            shard.Put<int>(ScanSlots.NumbersInJob, all.AddAll(new SavedLabels(shard)));
        SavedLabels.Save(all, rows.Slots.Within(Name));
    }

    private sealed class Part(Labelling labelling, JobPlan plan) : ScanPart
    {
        private readonly JobOptions options = plan.Options;
        private readonly Labels ofShard = new();
        private readonly ConcurrentDictionary<int, Labels> unmerged = [];

        public override long Bytes => ofShard.Bytes;

        public override Action<BatchScan> Bind(InputColumns columns)
        {
            ColumnRef[] parts =
            [
                .. options.PerFile ? [new ColumnRef(-1, columns.Input.RelativePath)] : Array.Empty<ColumnRef>(),
                .. options.By.Select(name => columns.Named(new(name, JobArguments.By))),
                .. labelling.Within is { } within ? [columns.Named(within)] : Array.Empty<ColumnRef>(),
            ];
            ColumnRef? sizes =
                labelling.Within is null && plan.CountColumns.InInputs is { } tests ? columns.Numbers(tests) : null;
            return batch =>
            {
                Labels labels = unmerged[batch.Number] = new Labels();
                Memory<LabelRun> runs = Number(batch, Array.ConvertAll(parts, batch.Cells), labels.Table);
                if (sizes is not null)
                    StateSizes(batch, batch.Cells(sizes), labels, runs.Span);
                if (labelling.Within is null)
                    batch.Groups = new BatchGroups(labels.Table, runs);
                if (!plan.Demand.EndsWithScan)
                    batch.Shard.Within(labelling.Name).Put<LabelRun>(ScanSlots.LabelRuns[batch.Number], runs.Span);
            };
        }

        public override void Merge(Slots shard, int batch)
        {
            unmerged.TryRemove(batch, out Labels? labels);
            using (labels)
            {
                int[] numbers = ofShard.AddAll(labels!);
                if (!plan.Demand.EndsWithScan)
                    shard.Within(labelling.Name).Put<int>(ScanSlots.NumbersInShard[batch], numbers);
            }
        }

        public override void Save(Slots shard) => SavedLabels.Save(ofShard, shard.Within(labelling.Name));

        public override void Dispose()
        {
            foreach (Labels labels in unmerged.Values.Append(ofShard))
                labels.Dispose();
            base.Dispose();
        }

        private void StateSizes(BatchScan batch, Cells cells, Labels labels, ReadOnlySpan<LabelRun> runs)
        {
            Option option = plan.CountColumns.InInputs!.NamedBy;
            bool isCount = plan.CountColumns.InInputs == options.TestsColumn;
            Span<double> sizes = batch.Allocate<double>();
            CellNumbers.ReadLeniently(cells, sizes);
            for (int row = 0, run = 0; row < sizes.Length; row++)
            {
                if (row == runs[run].End)
                    run++;
                if (!batch.IsTest(row))
                    continue;
                if (sizes[row] is not (>= 1 and <= 1L << 53) || (isCount && !double.IsInteger(sizes[row])))
                    throw batch.Bad(
                        row,
                        cells,
                        $"is not a number of tests. {option} needs a {(isCount ? "whole " : "")}number of at least 1 "
                            + "for every test."
                    );
                if (!labels.TryState(runs[run].Label, sizes[row]))
                    throw batch.Bad(
                        row,
                        cells,
                        $"differs from the {labels.StatedTests(runs[run].Label)} of earlier rows. "
                            + $"{option} must be the same throughout a family; name the families with --by."
                    );
            }
        }

        /// <summary>A run in which no row was tested gets no label.</summary>
        private Memory<LabelRun> Number(BatchScan batch, Cells[] parts, DistinctValues labels)
        {
            Memory<LabelRun> all = batch.Batch.Allocate<LabelRun>().Memory;
            Span<LabelRun> runs = all.Span;
            int count = 0;
            int[] runEnds = new int[parts.Length];
            using ByteBuffer label = new();
            using ByteBuffer text = new();
            for (int row = 0, end; row < batch.Rows; row = end)
            {
                end = batch.Rows;
                label.Count = 0;
                bool lastPartNames = true;
                for (int p = 0; p < parts.Length; p++)
                {
                    if (runEnds[p] <= row)
                        runEnds[p] = parts[p].Span.RunEnd(row, batch.Rows);
                    end = Math.Min(end, runEnds[p]);
                    lastPartNames = Label.AddCell(label, parts[p], row, text, options.Reading.Missing);
                }
                bool counts =
                    (lastPartNames || labelling.Within is null)
                    && (labelling.Within is null ? batch.WasAnyTested(row..end) : batch.SelectsAny(row..end));
                runs[count++] = new LabelRun(end, counts ? labels.Add(label.Written) : -1);
            }
            return all[..count];
        }
    }
}
