using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GenomeAdjust.Tables.Values;

/// <summary>Where a cell's bytes lie. A negative length is a null.</summary>
internal readonly record struct Extent(int Start, int Length)
{
    public static Extent Null => new(0, -1);

    public int End => Start + Length;
}

/// <summary>One column of a batch of rows, as bytes. It is a view: the <see cref="Batch"/> owns the memory.</summary>
internal sealed class Cells
{
    private readonly ReadOnlyMemory<byte> data;
    private readonly ReadOnlyMemory<Extent> extents;
    private readonly ReadOnlyMemory<int> levels;

    /// <summary>Cells of varying width.</summary>
    public Cells(Column column, ReadOnlyMemory<byte> data, ReadOnlyMemory<Extent> extents) =>
        (Column, this.data, this.extents, Count) = (column, data, extents, extents.Length);

    /// <summary>
    /// Cells of the column's width, one for every row. <paramref name="levels"/> is empty or 0 for each null.
    /// </summary>
    public Cells(Column column, ReadOnlyMemory<byte> data, ReadOnlyMemory<int> levels) =>
        (Column, this.data, this.levels, Count) = (column, data, levels, data.Length / column.Width);

    public Column Column { get; }

    public int Count { get; }

    /// <summary>For loops over the rows.</summary>
    public CellSpan Span => new(data.Span, extents.Span, levels.Span, Column.Width, Column.Kind == Kind.Key);

    public ReadOnlyMemory<byte> Data => data;

    public ReadOnlySpan<Extent> Extents => extents.Span;

    public ReadOnlySpan<int> Levels => levels.Span;

    public ReadOnlySpan<T> Values<T>()
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(data.Span);

    public Cells Slice(int start, int count) =>
        Column.Width == 0
            ? new(Column, data, extents.Slice(start, count))
            : new(
                Column,
                data.Slice(start * Column.Width, count * Column.Width),
                levels.IsEmpty ? levels : levels.Slice(start, count)
            );
}

internal readonly ref struct CellSpan(
    ReadOnlySpan<byte> data,
    ReadOnlySpan<Extent> extents,
    ReadOnlySpan<int> levels,
    int width,
    bool nanIsNull
)
{
    private readonly ReadOnlySpan<byte> data = data;
    private readonly ReadOnlySpan<Extent> extents = extents;
    private readonly ReadOnlySpan<int> levels = levels;

    /// <summary>The bytes of a cell; none for a null of varying width.</summary>
    public ReadOnlySpan<byte> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            width > 0
                ? data.Slice(row * width, width)
                : data.Slice(extents[row].Start, Math.Max(0, extents[row].Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNull(int row) =>
        width == 0 ? extents[row].Length < 0
        : nanIsNull ? double.IsNaN(MemoryMarshal.Read<double>(this[row]))
        : !levels.IsEmpty && levels[row] == 0;

    /// <summary>
    /// Two cells of a column that are not null are equal where these are: the value if it fits, or else where it lies.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Identity(int row) =>
        width switch
        {
            0 => MemoryMarshal.Cast<Extent, long>(extents)[row],
            1 => data[row],
            sizeof(int) => MemoryMarshal.Cast<byte, int>(data)[row],
            sizeof(long) => MemoryMarshal.Cast<byte, long>(data)[row],
            _ => row,
        };

    /// <summary>
    /// The first row before <paramref name="limit"/> that differs from <paramref name="row"/>, or the limit.
    /// </summary>
    public int RunEnd(int row, int limit)
    {
        // Cells of one width are equal for as long as their bytes match those one cell further on.
        if (width > 0 && levels.IsEmpty)
            return row
                + 1
                + data[(row * width)..].CommonPrefixLength(data[((row + 1) * width)..(limit * width)]) / width;
        ReadOnlySpan<long> places = MemoryMarshal.Cast<Extent, long>(extents);
        int end = row + 1;
        while (end < limit && AreSame(end, row))
        {
            // Cells from a dictionary share their bytes.
            if (++end < limit && width == 0 && places[end] == places[end - 1])
                end = places[end..limit].IndexOfAnyExcept(places[end]) is >= 0 and var run ? end + run : limit;
        }
        return end;
    }

    /// <summary>A null equals only a null. Short texts are compared as one word, which saves a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreSame(int row, int other) =>
        width == 0
        && extents[row].Length is > 0 and <= sizeof(ulong) and var length
        && length == extents[other].Length
        && MemoryMarshal.TryRead(data[extents[row].Start..], out ulong word)
        && MemoryMarshal.TryRead(data[extents[other].Start..], out ulong otherWord)
            ? (word ^ otherWord) << 8 * (sizeof(ulong) - length) == 0
            : IsNull(row) == IsNull(other) && this[row].SequenceEqual(this[other]);
}
