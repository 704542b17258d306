using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Hits;

/// <summary>
/// Sets aside the lines of text that have a small p-value, so that the text need not be read again for its hits.
/// </summary>
internal sealed class LikelyHits(JobOptions options) : ScanPart
{
    /// <summary>[batch]: the number of rows, their places in the batch, and their lines.</summary>
    private static readonly Slot<byte> Saved = new("likely-hits");

    /// <summary>
    /// Only weights, pi0 or a lambda below 1 can make a hit of a p-value above alpha. A job that reads its text twice
    /// anyway saves memory instead: BH's hits stay below a quarter of alpha unless a quarter of the rows are hits.
    /// </summary>
    private readonly double limit = options.Output is null ? options.Alpha : options.Alpha / 4;

    public override Action<BatchScan>? Bind(InputColumns columns) => columns.Table.IsText ? SetAside : null;

    /// <summary>
    /// The lines of a batch as a batch of their own, or null where any of the hits is not among them.
    /// </summary>
    /// <param name="shard">Its slots.</param>
    /// <param name="batch">The number of the batch.</param>
    /// <param name="table">Its input.</param>
    /// <param name="rowsBefore">The rows of that input before the batch.</param>
    /// <param name="hits">Ascending places in the batch. They become places in the new one.</param>
    public static Batch? Read(Slots shard, int batch, Table table, long rowsBefore, int[] hits)
    {
        Blob saved = shard.Get(Saved[batch]).Bytes;
        int[] rows = new int[saved.One<int>()];
        saved.Read(1, rows.AsSpan());
        foreach (ref int hit in hits.AsSpan())
        {
            if ((hit = Array.BinarySearch(rows, hit)) < 0)
                return null;
        }
        int start = sizeof(int) * (1 + rows.Length);
        int size = (int)saved.Length - start;
        ByteBuffer lines = ByteBuffer.Filled(size, buffer => saved.Read(start, buffer.GetSpan(size)[..size]));
        lines.Advance(size);
        return table.ReadAside(lines, table.PlainColumns, line => $"row {rowsBefore + rows[line] + 1}");
    }

    public static void Drop(Slots shard, int batch) => shard.Drop(Saved[batch]);

    private void SetAside(BatchScan batch)
    {
        Span<int> rows = batch.Allocate<int>();
        Span<byte> isLikely = batch.Allocate<byte>();
        isLikely.Clear();
        foreach (Memory<double> column in batch.Keys)
        {
            ReadOnlySpan<double> keys = column.Span;
            for (int row = 0; row < keys.Length; row++)
                isLikely[row] |= keys[row] <= limit ? (byte)1 : (byte)0;
        }
        int count = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            rows[count] = row;
            count += isLikely[row];
        }
        using var saved = new ByteBuffer(count * 128);
        saved.WriteValue(count);
        saved.Write(MemoryMarshal.AsBytes(rows[..count]));
        batch.Batch.SetAside!(rows[..count], saved);
        batch.Store<byte>(Saved, saved.Written);
    }
}
