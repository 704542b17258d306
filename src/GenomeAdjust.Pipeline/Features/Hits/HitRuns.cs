using System.Buffers.Binary;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Hits;

/// <summary>A row of an input. It has the cells of the input's plain columns, and then those of the new ones.</summary>
internal sealed record Hit(Input Input, List<ReadOnlyMemory<byte>?> Cells);

/// <summary>
/// Each batch stores its hits as a run, most significant first. The runs are merged as the table is written, so the
/// number of hits is not limited by memory.
/// </summary>
internal static class HitRuns
{
    // For a shard: the first [run].
    private static readonly Slot<byte> Runs = new("hits");
    private static readonly Slot<int> InputOfRun = new("hits-inputs");

    /// <summary>Precedes a row's cells, each of which is its length, or -1 for a null, and its bytes.</summary>
    private readonly record struct Head(double Key, int Length);

    private sealed record InputBatch(int Input, Batch Batch, long FirstRow);

    public static void Collect(AdjustedRows rows, Shard shard)
    {
        var added = new AddedColumns(rows, shard);
        StoredRows<double>[] keys = [.. rows.Plan.PColumns.Select((_, column) => rows.Keys(shard, column))];
        Flow<InputBatch> Read(InputRows input, int index)
        {
            Table table = rows.Plan.Open(input.Input);
            AddedColumn[] results = added.From(input.FirstRow);
            return table
                .Read(HitColumns.Plain(table))
                .Then(
                    "add columns",
                    batch => new InputBatch(
                        index,
                        batch.With(results.Select(column => column.Make(batch))),
                        input.FirstRow
                    )
                );
        }
        int Select(InputBatch read, int run)
        {
            using Batch batch = read.Batch;
            Store(shard.Slots, Runs[run], batch, Rejected(rows, batch, keys, read.FirstRow));
            return read.Input;
        }

        List<int> inputOfRun = [];
        Flow.Concat(shard.InputRows.Select(Read)).Then("select", Select).Run("list", inputOfRun.Add, rows.Workers);
        shard.Slots.Put<int>(InputOfRun, [.. inputOfRun]);
    }

    /// <summary>For each row, the smallest of its p-values that a method rejects, or infinity.</summary>
    private static Span<double> Rejected(AdjustedRows rows, Batch batch, StoredRows<double>[] keys, long firstRow)
    {
        Span<double> smallest = batch.Allocate<double>().Span;
        Span<double> raw = batch.Allocate<double>().Span;
        smallest.Fill(double.PositiveInfinity);
        List<Cells> results = batch.Columns[^rows.Plan.NewColumns.Length..];
        foreach ((NewColumn column, Cells cells) in rows.Plan.NewColumns.Zip(results))
        {
            if (column.Method is not { } method)
                continue;
            keys[column.PColumn].Read(firstRow + batch.FirstRow, raw);
            ReadOnlySpan<double> adjusted = cells.Values<double>();
            double level = rows.Level(column.PColumn, method);
            for (int row = 0; row < adjusted.Length; row++)
            {
                if (adjusted[row] <= level)
                    smallest[row] = Math.Min(raw[row], smallest[row]);
            }
        }
        return smallest;
    }

    private static void Store(Slots slots, Slot<byte> slot, Batch batch, Span<double> keys)
    {
        Span<int> rows = batch.Allocate<int>().Span;
        int hits = 0;
        for (int row = 0; row < keys.Length; row++)
        {
            if (keys[row] < double.PositiveInfinity)
                (keys[hits], rows[hits++]) = (keys[row], row);
        }
        KeySort.SortInPlace(keys[..hits], rows[..hits]);

        using ByteBuffer run = new();
        using ByteBuffer cells = new();
        for (int hit = 0; hit < hits; hit++)
        {
            int row = rows[hit];
            cells.Count = 0;
            foreach (Cells column in batch.Columns)
            {
                CellSpan span = column.Span;
                cells.WriteValue(span.IsNull(row) ? -1 : span[row].Length);
                if (!span.IsNull(row))
                    cells.Write(span[row]);
            }
            run.WriteValue(new Head(keys[hit], cells.Count));
            run.Write(cells.Written);
        }
        slots.Put<byte>(slot, run.Written);
    }

    /// <summary>Equal p-values keep the order of the input.</summary>
    public static IEnumerable<Hit> Merged(IEnumerable<Shard> shards)
    {
        const int HeadBytes = 16;
        var next = new PriorityQueue<(Input Input, Blob Run, long Offset, int Length), (double Key, int Order)>();
        void Enqueue(Input input, Blob run, long offset, int order)
        {
            if (offset == run.Length)
                return;
            Span<byte> bytes = stackalloc byte[HeadBytes];
            run.Read(offset, bytes);
            Head head = System.Runtime.InteropServices.MemoryMarshal.Read<Head>(bytes);
            next.Enqueue((input, run, offset + HeadBytes, head.Length), (head.Key, order));
        }

        int runs = 0;
        foreach (Shard shard in shards)
        {
            foreach ((int run, int input) in shard.Slots.Get(InputOfRun).ToArray().Index())
                Enqueue(shard.Inputs[input], shard.Slots.Get(Runs[run]).Bytes, 0, runs++);
        }
        while (next.TryDequeue(out var hit, out var priority))
        {
            byte[] cells = new byte[hit.Length];
            hit.Run.Read(hit.Offset, cells.AsSpan());
            Enqueue(hit.Input, hit.Run, hit.Offset + hit.Length, priority.Order);
            yield return new Hit(hit.Input, Split(cells));
        }
    }

    private static List<ReadOnlyMemory<byte>?> Split(ReadOnlyMemory<byte> bytes)
    {
        var cells = new List<ReadOnlyMemory<byte>?>();
        for (int length; !bytes.IsEmpty; bytes = bytes[(sizeof(int) + Math.Max(0, length))..])
        {
            length = BinaryPrimitives.ReadInt32LittleEndian(bytes.Span);
            cells.Add(length < 0 ? default(ReadOnlyMemory<byte>?) : bytes.Slice(sizeof(int), length));
        }
        return cells;
    }
}
