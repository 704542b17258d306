using System.Numerics;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>Makes the cells of a batch from consecutive stretches of arrays. The batch owns them.</summary>
internal sealed class ArrayDecoder(ArrowField field, Batch batch, Action<long> reserve)
{
    private const int Values = 1;
    private const int FirstData = 2;

    private readonly ByteBuffer data = batch.Own(new ByteBuffer(checked(batch.Rows * field.Column.Width)));
    private readonly Scratch<Extent>? extents = field.Column.Width == 0 ? batch.Allocate<Extent>() : null;
    private Scratch<int>? levels;
    private int done;

    public Cells Cells =>
        extents is not null
            ? new(@field.Column, data.Memory, extents.Memory)
            : new(@field.Column, data.Memory, levels?.Memory ?? ReadOnlyMemory<int>.Empty);

    public void Add(StoredArray array, long first, int count)
    {
        if (count == 0)
            return;
        Span<int> present = array.HasNulls || field.Layout == Layout.Nothing ? Levels().Slice(done, count) : [];
        if (field.Layout == Layout.Nothing)
            present.Clear();
        else if (array.HasNulls)
            ReadBits(array, 0, first, present);

        if (field.Layout == Layout.Offsets)
            AddByOffsets(array, first, extents!.Span.Slice(done, count));
        else if (field.Layout == Layout.Views)
            AddViews(array, first, present, extents!.Span.Slice(done, count));
        else
            AddFixed(array, first, count);
        MarkNulls(present);
        done += count;
    }

    private static void ReadBits<T>(StoredArray array, int buffer, long first, Span<T> bits)
        where T : IBinaryInteger<T>
    {
        int skipped = (int)(first % 8);
        using Scratch<byte> packed = Scratch.Of<byte>((skipped + bits.Length + 7) / 8);
        Span<byte> bytes = packed.Span;
        array.Read(buffer, first / 8, bytes);
        for (int row = 0; row < bits.Length; row++)
            bits[row] = T.CreateTruncating(bytes[(skipped + row) >> 3] >> ((skipped + row) & 7) & 1);
    }

    /// <summary>Whole numbers of any width, as 64 bits.</summary>
    private static void ReadWhole(StoredArray array, long first, int width, bool isSigned, Span<long> numbers)
    {
        using Scratch<byte> stored = Scratch.Of<byte>(numbers.Length * width + sizeof(long));
        Span<byte> bytes = stored.Span;
        array.Read(Values, first * width, bytes[..^sizeof(long)]);
        int spare = 64 - 8 * width;
        for (int row = 0; row < numbers.Length; row++)
        {
            long high = MemoryMarshal.Read<long>(bytes[(row * width)..]) << spare;
            numbers[row] = isSigned ? high >> spare : high >>> spare;
        }
    }

    private Span<int> Levels()
    {
        if (levels is null)
            (levels = batch.Allocate<int>()).Span.Fill(1);
        return levels.Span;
    }

    /// <summary>A null's own bytes may be anything. All ones are a NaN in every floating type.</summary>
    private void MarkNulls(ReadOnlySpan<int> present)
    {
        int width = field.Column.Width;
        for (int row = 0; present[row..].IndexOf(0) is >= 0 and var gap; row++)
        {
            row += gap;
            if (extents is null)
                data.Written.Slice((done + row) * width, width).Fill(0xff);
            else
                extents.Span[done + row] = Extent.Null;
        }
    }

    private void AddFixed(StoredArray array, long first, int count)
    {
        int width = field.Column.Width;
        Span<byte> cells = data.GetSpan(count * width)[..(count * width)];
        data.Advance(cells.Length);
        if (field.Layout == Layout.Bits)
            ReadBits(array, Values, first, cells);
        else if (field.Layout == Layout.Fixed && (width != field.Width || field.Rescale is not null))
            Convert(array, first, count, cells);
        else if (field.Layout == Layout.Fixed)
            array.Read(Values, first * width, cells);
        for (int row = 0; field.Column.IsBigEndian && row < count; row++)
            cells.Slice(row * width, width).Reverse();
    }

    private void Convert(StoredArray array, long first, int count, Span<byte> cells)
    {
        using Scratch<long> numbers = Scratch.Of<long>(count);
        ReadWhole(array, first, field.Width, field.Column.Kind != Kind.Unsigned, numbers.Span);
        for (int row = 0; row < count; row++)
        {
            long number = field.Rescale?.Invoke(numbers.Span[row]) ?? numbers.Span[row];
            if (field.Column.Width == sizeof(int))
                MemoryMarshal.Cast<byte, int>(cells)[row] = (int)number;
            else
                MemoryMarshal.Cast<byte, long>(cells)[row] = number;
        }
    }

    private void AddByOffsets(StoredArray array, long first, Span<Extent> cells)
    {
        using Scratch<long> bounds = Scratch.Of<long>(cells.Length + 1);
        Span<long> offsets = bounds.Span;
        ReadWhole(array, first, field.Width, isSigned: true, offsets);
        long shift = Append(array, FirstData, offsets[0], offsets[^1] - offsets[0]) - offsets[0];
        for (int row = 0; row < cells.Length; row++)
        {
            cells[row] =
                offsets[row] <= offsets[row + 1]
                    ? new((int)(offsets[row] + shift), (int)(offsets[row + 1] - offsets[row]))
                    : throw new InvalidDataException("the offsets of a text column do not ascend");
        }
    }

    /// <summary>
    /// The views themselves are kept, as they hold the short values. Of each buffer, the part in use is read.
    /// </summary>
    private void AddViews(StoredArray array, long first, ReadOnlySpan<int> present, Span<Extent> cells)
    {
        using Scratch<View> stored = Scratch.Of<View>(cells.Length);
        Span<View> views = stored.Span;
        array.Read(Values, first * field.Width, views);
        var used = new (long Start, long End)[array.Buffers - FirstData];
        for (int row = 0; row < views.Length; row++)
        {
            View view = views[row] = present.IsEmpty || present[row] != 0 ? views[row] : default;
            if (view.IsInline)
                continue;
            if (view.Length < 0 || view.Offset < 0 || (uint)view.Buffer >= used.Length)
                throw new InvalidDataException("a text lies outside its buffers");
            ref (long Start, long End) part = ref used[view.Buffer];
            part = (
                part.End == 0 ? view.Offset : Math.Min(part.Start, view.Offset),
                Math.Max(part.End, (long)view.Offset + view.Length)
            );
        }

        int inline = data.Count + sizeof(int);
        data.Write(MemoryMarshal.AsBytes(views));
        long[] shifts =
        [
            .. used.Select(
                (part, buffer) =>
                    part.End == 0
                        ? 0
                        : Append(array, FirstData + buffer, part.Start, part.End - part.Start) - part.Start
            ),
        ];
        for (int row = 0; row < views.Length; row++)
        {
            View view = views[row];
            cells[row] = new(
                view.IsInline ? inline + row * field.Width : (int)(view.Offset + shifts[view.Buffer]),
                view.Length
            );
        }
    }

    /// <summary>Adds a range of a buffer to the data, and returns where it starts there.</summary>
    private int Append(StoredArray array, int buffer, long offset, long length)
    {
        array.Check(buffer, offset, length);
        reserve(data.Count + length);
        if (data.Count + length > Array.MaxLength)
            throw new InvalidDataException("neighbouring rows hold over 2 GB of text");
        int start = data.Count;
        array.Read(buffer, offset, data.GetSpan((int)length)[..(int)length]);
        data.Advance((int)length);
        return start;
    }

    /// <summary>A value of up to 12 bytes follows its length in place of the other three numbers.</summary>
    private readonly record struct View(int Length, int Prefix, int Buffer, int Offset)
    {
        public bool IsInline => (uint)Length <= 12;
    }
}
