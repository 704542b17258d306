using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>The least and the largest of some values, each as the bits that Parquet's statistics hold.</summary>
internal readonly record struct Bounds(long Min, long Max);

/// <summary>
/// Cells as a page holds them: a level for each row, and the values that are not null. The batch owns them.
/// </summary>
internal sealed class PageValues
{
    public PageValues(Cells cells, Batch batch)
    {
        Scratch<int> levels = batch.Allocate<int>();
        Levels = levels.Memory;
        MarkPresent(cells, levels.Span);
        int present = levels.Span.Count(1);
        Column column = cells.Column;
        if (present == cells.Count && column.Kind != Kind.Key)
        {
            Present = cells;
        }
        else if (column.Width == 0)
        {
            Scratch<Extent> extents = batch.Allocate<Extent>();
            Span<byte> packed = MemoryMarshal.AsBytes(extents.Span[..present]);
            Nulls.Pack(MemoryMarshal.AsBytes(cells.Extents), Unsafe.SizeOf<Extent>(), levels.Span, packed);
            Present = new Cells(column, cells.Data, extents.Memory[..present]);
        }
        else
        {
            Scratch<byte> packed = batch.Own(Scratch.Of<byte>(present * column.Width));
            Nulls.Pack(cells.Data.Span, column.Width, levels.Span, packed.Span);
            if (column.Kind == Kind.Key && Scales.FromKeys(packed.As<double>().Span, column.Scale) is > 0 and var lost)
                column.OnUnderflow?.Invoke(lost);
            Present = new Cells(column, packed.Memory, ReadOnlyMemory<int>.Empty);
        }
    }

    /// <summary>1 for a value, and 0 for a null.</summary>
    public ReadOnlyMemory<int> Levels { get; }

    public Cells Present { get; }

    /// <summary>The size of the values without a dictionary or compression.</summary>
    public long PlainBytes
    {
        get
        {
            long bytes = (long)Present.Count * (Present.Column.Width > 0 ? Present.Column.Width : sizeof(int));
            foreach (Extent extent in Present.Extents)
                bytes += extent.Length;
            return bytes;
        }
    }

    /// <summary>Null where there are no values, or they have no order that is plain to every reader.</summary>
    public Bounds? FindBounds() =>
        SchemaElements.TypeOf(Present.Column) switch
        {
            _ when Present.Count == 0 || Present.Column.Kind == Kind.Unsigned => null,
            PhysicalType.Boolean => FindBounds<byte>(),
            PhysicalType.Int32 => FindBounds<int>(),
            PhysicalType.Int64 => FindBounds<long>(),
            PhysicalType.Float => FindBounds<float>(),
            PhysicalType.Double => FindBounds<double>(),
            _ => null,
        };

    private static void MarkPresent(Cells cells, Span<int> levels)
    {
        if (cells.Column.Kind == Kind.Key)
        {
            MissingKeys.Mark(cells.Values<double>(), levels);
            return;
        }
        levels.Fill(1);
        cells.Levels.CopyTo(levels);
        ReadOnlySpan<Extent> extents = cells.Extents;
        if (!MemoryMarshal.Cast<Extent, int>(extents).ContainsAnyInRange(int.MinValue, -1))
            return;
        for (int row = 0; row < extents.Length; row++)
            levels[row] = extents[row].Length < 0 ? 0 : 1;
    }

    private Bounds? FindBounds<T>()
        where T : unmanaged, INumber<T>
    {
        // Both forms of the minimum pass a NaN on.
        ReadOnlySpan<T> values = Present.Values<T>();
        Vector<T> lows = new(values[0]);
        Vector<T> highs = lows;
        int i = 0;
        for (; i + Vector<T>.Count <= values.Length; i += Vector<T>.Count)
            (lows, highs) = (Vector.Min(lows, new(values[i..])), Vector.Max(highs, new(values[i..])));
        (T least, T largest) = (values[0], values[0]);
        for (int lane = 0; lane < Vector<T>.Count; lane++)
            (least, largest) = (T.Min(least, lows[lane]), T.Max(largest, highs[lane]));
        for (; i < values.Length; i++)
            (least, largest) = (T.Min(least, values[i]), T.Max(largest, values[i]));
        if (T.IsNaN(least))
            return null;

        // The format wants a least value of zero to be written as -0, and a largest one as +0.
        return new(Bits(least == T.Zero ? -T.Zero : least), Bits(largest == T.Zero ? T.Zero : largest));
    }

    private static long Bits<T>(T value)
        where T : unmanaged
    {
        long bits = 0;
        MemoryMarshal.Write(MemoryMarshal.AsBytes(new Span<long>(ref bits)), in value);
        return bits;
    }
}
