using System.Numerics;
using System.Runtime.InteropServices;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>Gathers cells into the buffers of one array.</summary>
/// <param name="column">As <see cref="ArrowTypes.Writable"/> has it.</param>
internal sealed class ArrayEncoder(Column column) : IDisposable
{
    private readonly ByteBuffer present = new();
    private readonly ByteBuffer offsets = new();
    private readonly ByteBuffer values = new();
    private long rows;
    private long nulls;

    public void Add(Cells cells, Func<int, string> locate)
    {
        CellSpan span = cells.Span;
        Span<byte> bitmap = RoomForBits(present, cells.Count);
        for (int row = 0; row < cells.Count; row++)
        {
            if (span.IsNull(row))
                nulls++;
            else
                Set(bitmap, rows + row);
        }

        if (column.Width == 0)
            AddTexts(cells, locate);
        else if (column.Kind == Kind.Boolean)
            AddFlags(cells);
        else if (column.Kind == Kind.Decimal)
            AddDecimals(cells);
        else
            AddNumbers(cells);
        rows += cells.Count;
    }

    public void AddTo(BodyBuilder body)
    {
        body.Nodes.Add(new(rows, nulls));
        body.Add(nulls == 0 ? [] : present.Written);
        if (column.Width == 0)
        {
            offsets.WriteValue(values.Count);
            body.Add(offsets.Written);
        }
        body.Add(values.Written);
    }

    public void Dispose()
    {
        present.Dispose();
        offsets.Dispose();
        values.Dispose();
    }

    private static void Set(Span<byte> bits, long index) => bits[(int)(index >> 3)] |= (byte)(1 << (int)(index & 7));

    /// <summary>All bits so far, and so many more that are not set.</summary>
    private Span<byte> RoomForBits(ByteBuffer bits, int more)
    {
        int bytes = (int)((rows + more + 7) / 8) - bits.Count;
        bits.GetSpan(bytes)[..bytes].Clear();
        bits.Advance(bytes);
        return bits.Written;
    }

    private void AddNumbers(Cells cells)
    {
        int start = values.Count;
        values.Write(cells.Data.Span);
        if (
            column.Kind == Kind.Key
            && Scales.FromKeys(MemoryMarshal.Cast<byte, double>(values.Written[start..]), column.Scale)
                is > 0
                    and var lost
        )
            column.OnUnderflow?.Invoke(lost);
    }

    private void AddFlags(Cells cells)
    {
        Span<byte> bits = RoomForBits(values, cells.Count);
        CellSpan span = cells.Span;
        for (int row = 0; row < cells.Count; row++)
        {
            if (!span.IsNull(row) && span[row][0] != 0)
                Set(bits, rows + row);
        }
    }

    private void AddDecimals(Cells cells)
    {
        CellSpan span = cells.Span;
        for (int row = 0; row < cells.Count; row++)
        {
            BigInteger units = span.IsNull(row) ? 0 : new BigInteger(span[row], isBigEndian: cells.Column.IsBigEndian);
            Span<byte> cell = values.GetSpan(column.Width)[..column.Width];
            cell.Fill(units.Sign < 0 ? byte.MaxValue : byte.MinValue);
            if (!units.TryWriteBytes(cell, out _))
                throw Fault.BadData(
                    $"Column {Wording.Quote(column.Name)} has a decimal with more digits than its type."
                );
            values.Advance(column.Width);
        }
    }

    private void AddTexts(Cells cells, Func<int, string> locate)
    {
        using var buffer = new ByteBuffer();
        CellSpan span = cells.Span;
        for (int row = 0; row < cells.Count; row++)
        {
            offsets.WriteValue(values.Count);
            ReadOnlySpan<byte> text = span.IsNull(row) ? [] : CellText.Of(cells.Column, span[row], buffer);
            if (column is { Kind: Kind.Text, IsTyped: true } && !System.Text.Unicode.Utf8.IsValid(text))
                throw Fault.BadData(
                    $"{locate(row)}, column {Wording.Quote(column.Name)}: the text is not UTF-8, as Arrow demands."
                );
            values.Write(text);
        }
    }
}
