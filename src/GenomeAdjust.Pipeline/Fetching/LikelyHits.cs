using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Fetching;

/// <summary>
/// Sets aside the lines of text that have a small p-value, so that the text need not be read again for its hits.
/// </summary>
/// <param name="name">That of the <see cref="RowFetch"/> that will want them.</param>
/// <param name="choose">Gives the rows of a batch whose lines are kept, in ascending order.</param>
internal sealed class LikelyHits(string name, Func<BatchScan, ReadOnlySpan<int>> choose) : ScanPart
{
    /// <summary>[batch]: the number of rows, their places in the batch, and their lines.</summary>
    private static readonly Slot<byte> Saved = new("likely");

    public override Action<BatchScan>? Bind(InputColumns columns) => columns.Table.IsReadByLines ? SetAside : null;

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
        ReadOnlySpan<int> rows = choose(batch);
        using var saved = new ByteBuffer(rows.Length * 128);
        saved.WriteValue(rows.Length);
        saved.Write(MemoryMarshal.AsBytes(rows));
        batch.Batch.SetAside!(rows, saved);
        batch.Shard.Within(name).Put<byte>(Saved[batch.Number], saved.Written);
    }
}
