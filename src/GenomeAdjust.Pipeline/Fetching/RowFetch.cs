using GenomeAdjust.Engine.Store;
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
    /// <summary>[batch of the scan]: hits that have only their new columns so far, in the order of the rows.</summary>
    private static readonly Slot<byte> Waiting = new("waiting");

    private readonly Slots slots = shard.Slots.Within(name);
    private readonly AddedColumn[] added = new AddedColumns(rows, shard).From(0);
    private readonly InputSpan[] inputs = [.. shard.InputSpans];
    private readonly Lazy<Table>[] tables =
    [
        .. shard.Inputs.Select(input => new Lazy<Table>(() => rows.Plan.Open(input))),
    ];
    private readonly bool[] isWaiting = new bool[shard.BatchStarts.Length - 1];
    private readonly HitRuns runs = new();

    /// <summary>
    /// <paramref name="choose"/> is shown the new columns of each batch, on any thread. It returns records without
    /// cells, in the order of their rows, which are counted within the shard.
    /// </summary>
    public void Run(Func<Batch, List<HitRecord>> choose)
    {
        int[] inputOfBatch = new int[isWaiting.Length];
        for (int batch = 0, input = 0; batch < isWaiting.Length; inputOfBatch[batch++] = input)
        {
            while (input + 1 < inputs.Length && inputs[input + 1].FirstRow <= shard.BatchStarts[batch])
                input++;
        }
        rows.Workers.Run(isWaiting.Length, batch => Search(batch, inputOfBatch[batch], choose));
        Flow.Concat(inputOfBatch.Where((_, batch) => isWaiting[batch]).Distinct().Select(ReadAgain))
            .Run("count", _ => { }, rows.Workers);
        runs.Save(slots);
    }

    private void Search(int batch, int input, Func<Batch, List<HitRecord>> choose)
    {
        long first = shard.BatchStarts[batch];
        using var results = new Batch(first, (int)(shard.BatchStarts[batch + 1] - first));
        results.With(added.Select(column => column.Make(results)));
        List<HitRecord> hits = choose(results).ConvertAll(hit => hit.After(results.Columns, (int)(hit.Row - first)));
        if (hits is [_, ..] && !TryCompleteFromScan(hits, batch, input))
        {
            HitRecord.Put(slots, Waiting[batch], hits);
            isWaiting[batch] = true;
        }
        LikelyHits.Drop(slots, batch);
    }

    private bool TryCompleteFromScan(List<HitRecord> hits, int batch, int input)
    {
        long first = shard.BatchStarts[batch];
        Table table = tables[input].Value;
        var ties = new TieBreak(rows.Plan, table);
        int[] places = [.. hits.Select(hit => (int)(hit.Row - first))];
        using Batch? lines = table.IsReadByLines
            ? LikelyHits.Read(slots, batch, table, first - inputs[input].FirstRow, places)
            : null;
        if (lines is not null)
            runs.Add(slots, input, [.. hits.Select((hit, index) => ties.Completed(hit, lines.Columns, places[index]))]);
        return lines is not null;
    }

    private Flow<int> ReadAgain(int input)
    {
        Table table = tables[input].Value;
        long start = inputs[input].FirstRow;
        var ties = new TieBreak(rows.Plan, table);
        int Complete(Batch read)
        {
            using Batch batch = read;
            long first = start + batch.FirstRow;
            runs.Add(
                slots,
                input,
                [
                    .. WaitingIn(first, batch.Rows)
                        .Select(hit => ties.Completed(hit, batch.Columns, (int)(hit.Row - first))),
                ]
            );
            return batch.Rows;
        }
        return table
            .Read(table.PlainColumns, (first, count) => WaitingBatches(start + first, count).Any())
            .Then("select", Complete);
    }

    private IEnumerable<int> WaitingBatches(long first, long count)
    {
        // Of batches that start at one row, all but the last are empty, so any of them will do as the first.
        int found = Array.BinarySearch(shard.BatchStarts, first);
        for (
            int batch = found >= 0 ? found : ~found - 1;
            batch < isWaiting.Length && shard.BatchStarts[batch] < first + count;
            batch++
        )
        {
            if (isWaiting[batch])
                yield return batch;
        }
    }

    private IEnumerable<HitRecord> WaitingIn(long first, int count) =>
        WaitingBatches(first, count)
            .SelectMany(batch => HitRecord.Between(slots.Get(Waiting[batch]).Bytes, first, first + count));
}
