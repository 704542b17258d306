using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Extract;

/// <summary>The cells of a new column, as runs of rows that have one text.</summary>
/// <param name="shard">Where they are stored.</param>
/// <param name="column">The number of the column.</param>
/// <param name="read">Gets the bytes of the cells that are read.</param>
internal sealed class StoredTexts(Shard shard, int column, ByteBuffer read) : RowValues<Extent>(shard.BatchStarts)
{
    // [column][batch]
    private static readonly Slot<Run> Runs = new("extracted-runs");
    private static readonly Slot<byte> Bytes = new("extracted-bytes");

    public static void Store(BatchScan batch, int column, Cells cells)
    {
        Span<Run> runs = batch.Allocate<Run>();
        CellSpan span = cells.Span;
        int count = 0;
        for (int row = 0; row < cells.Count; row = runs[count++].End)
            runs[count] = new(span.RunEnd(row, cells.Count), cells.Extents[row]);
        batch.Store<Run>(Runs[column], runs[..count]);
        batch.Store(Bytes[column], cells.Data.Span);
    }

    public static Cells Load(Shard shard, int number, Column column, Batch batch, long firstRow)
    {
        ByteBuffer bytes = batch.Own(new ByteBuffer());
        Scratch<Extent> extents = batch.Allocate<Extent>();
        new StoredTexts(shard, number, bytes).Read(firstRow, extents.Span);
        return new Cells(column, bytes.Memory, extents.Memory);
    }

    protected override void Read(int batch, int skipped, Span<Extent> values)
    {
        using Scratch<Run> runs = shard.Slots.Get(Runs[column][batch]).Load();
        using Scratch<byte> bytes = shard.Slots.Get(Bytes[column][batch]).Load();
        int row = 0;
        foreach ((int end, Extent text) in runs.Span)
        {
            int last = Math.Min(end - skipped, values.Length);
            if (last <= row)
                continue;
            values[row..(row = last)].Fill(text.Length < 0 ? text : text with { Start = read.Count });
            read.Write(bytes.Span.Slice(text.Start, Math.Max(0, text.Length)));
        }
    }

    protected override void Drop(int batch)
    {
        shard.Slots.Drop(Runs[column][batch]);
        shard.Slots.Drop(Bytes[column][batch]);
    }

    private readonly record struct Run(int End, Extent Text);
}
