using System.Buffers.Binary;
using GenomeAdjust.Memory;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Steps;
using GenomeAdjust.Pipeline.Storage;
using GenomeAdjust.Sorting;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Results;

/// <summary>
/// The rows that any method rejects, most significant first. Each batch stores its own in order, and these runs are
/// merged as the table is written, so their number is not limited by memory.
/// </summary>
internal static class Hits
{
    /// <summary>Precedes a row's cells, each of which is its length, or -1 for a null, and its bytes.</summary>
    private readonly record struct Head(double Key, int Length);

    public static void Collect(Job job, Shard shard)
    {
        var added = new AddedColumns(job, shard);
        StoredRows<double>[] keys = [.. job.Plan.PColumns.Select((_, column) => job.Keys(shard, column))];
        var inputOfRun = new List<int>();
        IEnumerable<Step> Steps()
        {
            foreach ((int index, (Input input, long firstRow)) in shard.InputStarts.Index())
            {
                Table table = job.Plan.Open(input);
                AddedColumn[] results = added.From(firstRow);
                foreach (Func<Batch> load in table.Read(HitColumns.Plain(table)))
                {
                    string name = RunName(shard, inputOfRun.Count);
                    inputOfRun.Add(index);
                    yield return () =>
                    {
                        using Batch batch = load();
                        batch.Columns.AddRange([.. results.Select(column => column.Make(batch))]);
                        Store(job, name, batch, Rejected(job, batch, keys, firstRow));
                        return () => { };
                    };
                }
            }
        }
        OrderedWork.Run(job.Workers, Steps());
        job.Store.Put<int>(shard.Name("hits"), [.. inputOfRun]);
    }

    public static void Write(Job job, OutputSink sink, Action<int> onUnderflow)
    {
        OutputFormat format = OutputFormat.Of(job.Options.Hits!);
        var columns = new HitColumns(job, typed: format.Layout == TableLayout.Parquet, onUnderflow);
        TableWriter
            .ForPeople(sink, format, columns.All)
            .WriteRows(columns.All, Merged(job), (hit, cells) => columns.Add(hit.Input, Split(hit.Cells), cells));
    }

    private static string RunName(Shard shard, int run) => shard.Name($"hits/{run}");

    /// <summary>For each row, the smallest of its p-values that a method rejects, or infinity.</summary>
    private static Span<double> Rejected(Job job, Batch batch, StoredRows<double>[] keys, long firstRow)
    {
        Span<double> smallest = batch.Allocate<double>().Span;
        Span<double> raw = batch.Allocate<double>().Span;
        smallest.Fill(double.PositiveInfinity);
        List<Cells> results = batch.Columns[^job.Plan.NewColumns.Length..];
        foreach ((NewColumn column, Cells cells) in job.Plan.NewColumns.Zip(results))
        {
            if (column.Holds != Holds.Adjusted)
                continue;
            keys[column.PColumn].Read(firstRow + batch.FirstRow, raw);
            ReadOnlySpan<double> adjusted = cells.Values<double>();
            double level = job.Level(column.PColumn, column.Method);
            for (int row = 0; row < adjusted.Length; row++)
            {
                if (adjusted[row] <= level)
                    smallest[row] = Math.Min(raw[row], smallest[row]);
            }
        }
        return smallest;
    }

    private static void Store(Job job, string name, Batch batch, Span<double> keys)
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
        job.Store.Put<byte>(name, run.Written);
    }

    /// <summary>Equal p-values keep the order of the input.</summary>
    private static IEnumerable<(Input Input, byte[] Cells)> Merged(Job job)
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
        foreach (Shard shard in job.Shards)
        {
            foreach ((int run, int input) in job.Store.Get(shard.Name("hits")).ToArray<int>().Index())
                Enqueue(shard.Inputs[input], job.Store.Get(RunName(shard, run)), 0, runs++);
        }
        while (next.TryDequeue(out var hit, out var priority))
        {
            byte[] cells = new byte[hit.Length];
            hit.Run.Read(hit.Offset, cells.AsSpan());
            Enqueue(hit.Input, hit.Run, hit.Offset + hit.Length, priority.Order);
            yield return (hit.Input, cells);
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
