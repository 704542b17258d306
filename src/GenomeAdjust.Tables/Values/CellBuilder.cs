using System.Runtime.InteropServices;
using System.Text;
using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Tables.Values;

/// <summary>Makes a column one cell at a time.</summary>
internal sealed class CellBuilder(Column column, int capacity) : IDisposable
{
    private readonly ByteBuffer data = new(capacity * Math.Max(column.Width, 4));
    private readonly Scratch<Extent> extents = Scratch.Of<Extent>(column.Width == 0 ? capacity : 0);
    private readonly Scratch<int> levels = Scratch.Of<int>(column.Width == 0 ? 0 : capacity);
    private int count;

    public int Count => count;

    public Cells Cells =>
        column.Width == 0
            ? new(column, data.Memory, extents.Memory[..count])
            : new(column, data.Memory, levels.Memory[..count]);

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (column.Width == 0)
            extents.Span[count++] = new(data.Count, bytes.Length);
        else
            levels.Span[count++] = 1;
        data.Write(bytes);
    }

    public void AddNull()
    {
        if (column.Width == 0)
            extents.Span[count++] = Extent.Null;
        else
            levels.Span[count++] = 0;

        // All ones are a NaN in every floating type.
        data.GetSpan(column.Width)[..column.Width].Fill(0xff);
        data.Advance(column.Width);
    }

    public void Add(in CellSpan cells, int row)
    {
        if (cells.IsNull(row))
            AddNull();
        else
            Add(cells[row]);
    }

    public void AddRange(Cells cells)
    {
        CellSpan span = cells.Span;
        for (int row = 0; row < cells.Count; row++)
            Add(span, row);
    }

    /// <summary>Adds the last cell again, sharing its bytes.</summary>
    public void Repeat(int times)
    {
        extents.Span.Slice(count, times).Fill(extents.Span[count - 1]);
        count += times;
    }

    public void Add(string? text)
    {
        if (text is null)
            AddNull();
        else
            Add(Encoding.UTF8.GetBytes(text));
    }

    public void Add(double number)
    {
        if (double.IsNaN(number))
            AddNull();
        else
            AddValue(number);
    }

    public void AddValue<T>(T value)
        where T : unmanaged => Add(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    public void Dispose()
    {
        data.Dispose();
        extents.Dispose();
        levels.Dispose();
    }
}
