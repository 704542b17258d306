using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Fetching;

/// <summary>
/// Gives some rows of a shard their new columns and their input's cells, and stores them as <see cref="HitRuns"/>. The
/// cells come from the lines that the scan has set aside, or else from the parts of the input that hold such a row.
/// </summary>
/// <param name="rows">The job.</param>
/// <param name="shard">The shard.</param>
/// <param name="name">Keeps the slots of one table of rows apart from another's.</param>
internal sealed class RowFetch(AdjustedRows rows, Shard shard, string name)
{
    private readonly Slots slots = shard.Slots.Within(name);
    private readonly AddedColumn[] added = new AddedColumns(rows, shard, rows.Plan.NewColumns).From(0);
    private readonly InputSpan[] inputs = [.. shard.InputSpans];
    private readonly Lazy<Table>[] tables =
    [
        .. shard.Inputs.Select(input => new Lazy<Table>(() => rows.Plan.Open(input))),
    ];
    private readonly WaitingHits waiting = new(shard.Slots.Within($"{name}-waiting"), shard.BatchStarts);
    private readonly HitRuns runs = new();

    /// <summary>
    /// <paramref name="choose"/> is shown the new columns of each batch, on any thread. It adds hits without cells, in
    /// the order of their rows, which are counted within the shard.
    /// </summary>
    public void Run(Action<Batch, HitList> choose)
    {
        int[] inputOfBatch = new int[shard.BatchStarts.Length - 1];
        for (int batch = 0, input = 0; batch < inputOfBatch.Length; inputOfBatch[batch++] = input)
        {
            while (input + 1 < inputs.Length && inputs[input + 1].FirstRow <= shard.BatchStarts[batch])
                input++;
        }
        rows.Workers.Run(inputOfBatch.Length, batch => Search(batch, inputOfBatch[batch], choose));
        Flow.Concat(inputOfBatch.Where((_, batch) => waiting.Has(batch)).Distinct().Select(ReadAgain))
            .Run("count", _ => { }, rows.Workers);
        runs.Save(slots);
    }

    private void Search(int batch, int input, Action<Batch, HitList> choose)
    {
        long first = shard.BatchStarts[batch];
        using var results = new Batch(first, (int)(shard.BatchStarts[batch + 1] - first));
        results.With(added.Select(column => column.Make(results)));
        using var chosen = new HitList();
        choose(results, chosen);

        int[] places = new int[chosen.Hits.Length];
        for (int hit = 0; hit < places.Length; hit++)
            places[hit] = (int)(chosen.Hits[hit].Row - first);
        using HitList hits = chosen.After(results.Columns, places);
        if (places is not [] && !TryCompleteFromScan(hits, places, batch, input))
            waiting.Put(batch, hits);
        LikelyHits.Drop(slots, batch);
    }

    private bool TryCompleteFromScan(HitList hits, int[] places, int batch, int input)
    {
        Table table = tables[input].Value;
        using Batch? lines = table.IsReadByLines
            ? LikelyHits.Read(slots, batch, table, shard.BatchStarts[batch] - inputs[input].FirstRow, places)
            : null;
        if (lines is not null)
            Complete(hits, lines, places, input);
        return lines is not null;
    }

    private Flow<int> ReadAgain(int input)
    {
        Table table = tables[input].Value;
        long start = inputs[input].FirstRow;
        int Join(Batch read)
        {
            using Batch batch = read;
            using HitList hits = waiting.Load(start + batch.FirstRow, batch.Rows);
            Complete(hits, batch, [.. Enumerable.Range(0, batch.Rows)], input);
            return batch.Rows;
        }

        return table.ReadChosen(table.PlainColumns, waiting.RowsFrom(start)).Then("join", Join);
    }

    private void Complete(HitList hits, Batch read, int[] places, int input)
    {
        using HitList whole = new TieBreak(rows.Plan, tables[input].Value).Completed(hits, read.Columns, places);
        runs.Add(slots, input, whole);
    }
}
