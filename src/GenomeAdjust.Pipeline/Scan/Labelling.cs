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

    /// <summary>Whether the numbers of the shards' labels are not those of the job.</summary>
    public bool IsJoined(ScannedRows rows) =>
        rows.Shards is not [var only] || new SavedLabels(only.Slots.Within(Name)).MayRepeat;

    /// <summary>Gives the labels of several shards, or those that spilled, common numbers.</summary>
    public void Join(ScannedRows rows)
    {
        if (!IsJoined(rows))
            return;
        Slots[] shards = [.. rows.Shards.Select(shard => shard.Slots.Within(Name))];
        SavedLabels[] saved = Array.ConvertAll(shards, shard => new SavedLabels(shard));
        ReadOnlySpan<int> numbers = new LabelJoin(saved, rows.Plan.Budget).Run(
            rows.Slots.Within(Name),
            rows.Workers.Cancellation
        );
        foreach ((Slots shard, SavedLabels own) in shards.Zip(saved))
        {
            shard.Put(ScanSlots.NumbersInJob, numbers[..own.Count]);
            numbers = numbers[own.Count..];
        }
    }

    private sealed class Part(Labelling labelling, JobPlan plan) : ScanPart
    {
        private readonly JobOptions options = plan.Options;
        private readonly SavedLabels.Writer saved = new();
        private readonly ConcurrentDictionary<int, Labels> unmerged = [];

        /// <summary>The labels since the last were saved.</summary>
        private Labels held = new();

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
                Memory<LabelRun> runs = new BatchLabels(
                    batch,
                    Array.ConvertAll(parts, batch.Cells),
                    isWithin: labelling.Within is not null,
                    options.Reading.Missing
                ).Number(labels.Table);
                if (sizes is not null)
                    StateSizes(batch, batch.Cells(sizes), labels, runs.Span);
                if (labelling.Within is null)
                    batch.Groups = new BatchGroups(labels.Table, runs);
                if (!plan.Demand.EndsWithScan)
                    StoredLabels.Store(batch.Shard.Within(labelling.Name), batch.Number, runs.Span, labels.Table.Count);
            };
        }

        public override void Merge(Slots shard, int batch)
        {
            plan.Budget.Tidy();
            unmerged.TryRemove(batch, out Labels? labels);
            using (labels)
            {
                long before = held.Bytes;
                int[] numbers = held.AddAll(labels!);
                foreach (ref int number in numbers.AsSpan())
                    number += saved.Count;
                if (!plan.Demand.EndsWithScan)
                    shard.Within(labelling.Name).Put<int>(ScanSlots.NumbersInShard[batch], numbers);
                if (plan.Budget.TryHoldLabels(held.Bytes - before))
                    return;
            }
            SaveHeld(shard);
            plan.Budget.GiveBack();
        }

        public override void Save(Slots shard)
        {
            SaveHeld(shard);
            saved.Finish(shard.Within(labelling.Name));
        }

        public override void Dispose()
        {
            foreach (Labels labels in unmerged.Values.Append(held))
                labels.Dispose();
            base.Dispose();
        }

        private void SaveHeld(Slots shard)
        {
            saved.Add(shard.Within(labelling.Name), held);
            plan.Budget.TryHoldLabels(-held.Bytes);
            held.Dispose();
            held = new Labels();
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
    }
}
