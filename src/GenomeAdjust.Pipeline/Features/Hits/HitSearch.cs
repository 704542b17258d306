using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Hits;

/// <summary>
/// Finds the hits of a shard from their results, and then gives each its input's cells. Those come from the lines that
/// the scan has set aside, or else from the parts of the input that hold a hit.
/// </summary>
internal sealed class HitSearch(AdjustedRows rows, Shard shard)
{
    /// <summary>[batch of the scan]: hits that have only their new columns so far, in the order of the rows.</summary>
    private static readonly Slot<byte> Waiting = new("waiting-hits");

    private readonly AddedColumn[] added = new AddedColumns(rows, shard).From(0);
    private readonly BatchedRows<double>[] keys =
    [
        .. rows.Plan.PColumns.Select((_, column) => rows.Keys(shard, column)),
    ];
    private readonly InputRows[] inputs = [.. shard.InputRows];
    private readonly Lazy<Table>[] tables =
    [
        .. shard.Inputs.Select(input => new Lazy<Table>(() => rows.Plan.Open(input))),
    ];
    private readonly bool[] isWaiting = new bool[shard.BatchStarts.Length - 1];
    private readonly HitRuns runs = new();
    private readonly (Verdict Verdict, ShardVerdict OfShard)[] verdicts =
    [
        .. from column in Enumerable.Range(0, rows.Plan.PColumns.Length)
        from method in rows.Options.Deciding
        let verdict = rows.Verdict(column, method)
        select (verdict, new ShardVerdict(rows, shard, verdict)),
    ];

    /// <summary>Null unless hits carry the results of their groups.</summary>
    private readonly GroupResults? groups = rows
        .Options.Find<TwoLevelFeature>()
        ?.Results(rows, 0, rows.Options.Deciding.First());

    private readonly StoredLabels? families = rows.Groups(shard);

    public static void Run(AdjustedRows rows, Shard shard) => new HitSearch(rows, shard).Run();

    private void Run()
    {
        int[] inputOfBatch = new int[isWaiting.Length];
        for (int batch = 0, input = 0; batch < isWaiting.Length; inputOfBatch[batch++] = input)
        {
            while (input + 1 < inputs.Length && inputs[input + 1].FirstRow <= shard.BatchStarts[batch])
                input++;
        }
        rows.Workers.Run(isWaiting.Length, batch => Search(batch, inputOfBatch[batch]));
        Flow.Concat(inputOfBatch.Where((_, batch) => isWaiting[batch]).Distinct().Select(ReadAgain))
            .Run("count", _ => { }, rows.Workers);
        runs.Save(shard.Slots);
    }

    private void Search(int batch, int input)
    {
        (long first, int count) = keys[0].Batch(batch);
        if (Find(first, count) is [_, ..] hits && !TryCompleteFromScan(hits, batch, input))
        {
            HitRecord.Put(shard.Slots, Waiting[batch], hits);
            isWaiting[batch] = true;
        }
        LikelyHits.Drop(shard.Slots, batch);
    }

    /// <summary>A hit has the smallest of its p-values that a method rejects.</summary>
    private List<HitRecord> Find(long first, int count)
    {
        using var batch = new Batch(first, count);
        batch.With(added.Select(column => column.Make(batch)));
        Span<double> smallest = batch.Allocate<double>().Span;
        Span<double> raw = batch.Allocate<double>().Span;
        Span<byte> passes = batch.Allocate<byte>().Span;
        smallest.Fill(double.PositiveInfinity);
        foreach (((int column, int? method, _), ShardVerdict verdict) in verdicts)
        {
            keys[column].Read(first, raw);
            int results = Array.FindIndex(
                rows.Plan.NewColumns,
                added => added.PColumn == column && added.Method == method
            );
            verdict.Mark(first, method is null ? raw : batch.Columns[results].Values<double>(), passes);
            for (int row = 0; passes[row..].IndexOf((byte)1) is >= 0 and var distance; row++)
                smallest[row += distance] = Math.Min(raw[row], smallest[row]);
        }
        Span<int> familyOfRow = batch.Allocate<int>().Span;
        if (groups is not null)
            families!.Read(first, familyOfRow);
        List<HitRecord> hits = [];
        for (int row = 0; row < count; row++)
        {
            if (smallest[row] < double.PositiveInfinity)
                hits.Add(
                    new HitRecord(smallest[row], first + row, groups?.GroupOf(familyOfRow[row]) ?? 0, default).After(
                        batch.Columns,
                        row
                    )
                );
        }
        return hits;
    }

    private bool TryCompleteFromScan(List<HitRecord> hits, int batch, int input)
    {
        long first = shard.BatchStarts[batch];
        Table table = tables[input].Value;
        int[] places = [.. hits.Select(hit => (int)(hit.Row - first))];
        using Batch? lines = table.IsText
            ? LikelyHits.Read(shard.Slots, batch, table, first - inputs[input].FirstRow, places)
            : null;
        if (lines is not null)
            runs.Add(shard.Slots, input, [.. hits.Select((hit, index) => hit.After(lines.Columns, places[index]))]);
        return lines is not null;
    }

    private Flow<int> ReadAgain(int input)
    {
        Table table = tables[input].Value;
        long start = inputs[input].FirstRow;
        int Complete(Batch read)
        {
            using Batch batch = read;
            long first = start + batch.FirstRow;
            runs.Add(
                shard.Slots,
                input,
                [.. WaitingIn(first, batch.Rows).Select(hit => hit.After(batch.Columns, (int)(hit.Row - first)))]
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
            .SelectMany(batch => HitRecord.Between(shard.Slots.Get(Waiting[batch]).Bytes, first, first + count));
}
