using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>
/// One pass over some columns of an Arrow table. A large record batch is cut and small ones are joined, so that a batch
/// has about the same size however the file was written. Batches are decoded in parallel.
/// </summary>
internal sealed class ArrowPass(ArrowTable table, IReadOnlyList<int> wanted, Func<long, long, bool>? needed)
{
    private const int MostJoined = 256;

    private readonly long rowsBefore = table.RowsBefore;
    private readonly int batchRows = Batch.RowsFor(wanted.Count);

    public Flow<Batch> Batches() => Flow.From("find batches", Plan()).Then("decode", Decode);

    private IEnumerable<Stretch[]> Plan()
    {
        using SourceReader file = table.File.Open();
        foreach (List<StoredBatch> joined in Joined())
        {
            (long first, long end) = (joined[0].FirstRow, joined[^1].EndRow);
            if (!IsNeeded(first, end - first))
                continue;
            using var open = new Batch(0, 0);
            BatchBody[] bodies =
            [
                .. joined.Select(batch =>
                    open.Own(new BatchBody(table.Guarded("", () => batch.Layout(file)), table.Reserve))
                ),
            ];
            for (long start = first; start < end; start += batchRows)
            {
                long stop = Math.Min(end, start + batchRows);
                if (IsNeeded(start, stop - start))
                    yield return
                    [
                        .. joined.Zip(bodies, (batch, body) =>
                            new Stretch(
                                batch,
                                body.Shared(),
                                Math.Max(start, batch.FirstRow),
                                Math.Min(stop, batch.EndRow)
                            )
                        ),
                    ];
            }
        }
    }

    private bool IsNeeded(long first, long rows) => needed?.Invoke(first - rowsBefore, rows) != false;

    /// <summary>One record batch, or several small ones with the same dictionaries.</summary>
    private IEnumerable<List<StoredBatch>> Joined()
    {
        List<StoredBatch> joined = [];
        foreach (StoredBatch batch in table.Content.Batches.Take(table.BatchesOfPart).Where(batch => batch.Rows > 0))
        {
            if (
                joined is [var first, ..]
                && (
                    batch.EndRow - first.FirstRow > batchRows / 2
                    || batch.Dictionaries != first.Dictionaries
                    || joined.Count == MostJoined
                )
            )
            {
                yield return joined;
                joined = [];
            }
            joined.Add(batch);
        }
        if (joined is not [])
            yield return joined;
    }

    private Batch Decode(Stretch[] stretches)
    {
        using var bodies = new Batch(0, 0);
        Array.ForEach(stretches, stretch => bodies.Own(stretch.Body));
        using SourceReader file = table.File.Open();
        (long first, long end) = (stretches[0].First, stretches[^1].End);
        var batch = new Batch(first - rowsBefore, (int)(end - first))
        {
            FileBytes = (long)((double)(end - first) / table.ExpectedRows * table.File.Length),
            Locate = row => $"row {first + row + 1}",
        };
        return batch.With(
            wanted
                .Select(column => table.Content.Fields[column])
                .Select(field =>
                    table.Guarded($"rows {first + 1} to {end}, column {Wording.Quote(field.Column.Name)}", () =>
                        Decode(field, stretches, file, batch)
                    )
                )
        );
    }

    private Cells Decode(ArrowField field, Stretch[] stretches, SourceReader file, Batch batch)
    {
        ArrowField stored = field.Dictionary?.Indexes ?? field;
        var decoder = new ArrayDecoder(stored, batch, table.Reserve);
        foreach ((StoredBatch source, BatchBody body, long first, long end) in stretches)
            decoder.Add(new(file, body, field.Before, stored.Layout), first - source.FirstRow, (int)(end - first));
        if (field.Dictionary is not var (id, _))
            return decoder.Cells;

        // A column that is all null may come before its dictionary.
        ValueList list = stretches[0].Source.Dictionaries.GetValueOrDefault(id) ?? new();
        return ValueList.Look(table.ValuesOf(field, list, file), decoder.Cells, batch);
    }

    /// <summary>Some rows of a record batch, counted within the file.</summary>
    private sealed record Stretch(StoredBatch Source, BatchBody Body, long First, long End);
}
