using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Decodes pages of one column, from one row group or several, into a cell for each wanted row. Nearly all files hold
/// plain values or indexes into a dictionary, and those are decoded here. <see cref="RareEncodings"/> takes the rest.
/// </summary>
/// <param name="rows">How many the pages hold together.</param>
/// <param name="chosen">The ascending rows that are wanted, some perhaps twice; null for all.</param>
internal sealed class PageDecoder(int rows, int[]? chosen) : IDisposable
{
    private readonly Batch memory = new(0, chosen?.Length ?? rows);
    private Column? column;

    /// <summary>For each cell its value, or its extent in <see cref="text"/>.</summary>
    private Scratch<byte>? values;

    private ByteBuffer? text;

    /// <summary>Made at the first null.</summary>
    private Scratch<int>? levels;

    private int rowsDone;
    private int cellsDone;

    /// <summary>Turns the bytes of plain values into as many elements as there is room for.</summary>
    private delegate void ReadPlain<T>(ReadOnlySpan<byte> bytes, Span<T> values);

    public Cells Cells =>
        text is null
            ? new(column!, values!.Memory, levels is null ? default : levels.Memory)
            : new(column!, text.Memory, values!.As<Extent>());

    public static InvalidDataException ShortPage() => new("a page holds fewer values than it states");

    /// <summary>Decodes the next pages, which are of one chunk.</summary>
    public void Add(ColumnChunk chunk, Page[] pages, SourceReader file)
    {
        if (column is null)
            Begin(chunk.Column);
        try
        {
            using var owner = new Batch(0, pages.Sum(page => page.Values));
            List<PageContent> contents = [.. pages.Select(page => PageContent.Read(chunk, file, page, owner))];
            if (chunk.Dictionary is not null && contents.Exists(page => page.HoldsIndexes))
                contents.Insert(0, PageContent.Read(chunk, file, chunk.Dictionary, owner));
            Decode(contents, owner);
        }
        catch (Exception e) when (ParquetTable.IsDamage(e))
        {
            throw chunk.Table.Damaged($"{chunk.Place}, near byte {pages[0].Offset}", e);
        }
    }

    public void Dispose() => memory.Dispose();

    private static void Copy<T>(ReadOnlySpan<byte> bytes, Span<T> values)
        where T : unmanaged
    {
        ReadOnlySpan<T> stored = MemoryMarshal.Cast<byte, T>(bytes);
        (stored.Length >= values.Length ? stored[..values.Length] : throw ShortPage()).CopyTo(values);
    }

    private static void LookUp<T>(ReadOnlySpan<byte> bytes, ReadOnlySpan<T> dictionary, Span<T> values)
    {
        using Scratch<int> buffer = Scratch.Of<int>(values.Length);
        PackedRuns.Decode(bytes.IsEmpty ? throw ShortPage() : bytes[1..], width: bytes[0], buffer.Span);
        LookUp(buffer.Span, dictionary, values);
    }

    private static void LookUp<T>(ReadOnlySpan<int> indexes, ReadOnlySpan<T> dictionary, Span<T> values)
    {
        if (dictionary.IsEmpty || indexes.ContainsAnyExceptInRange(0, dictionary.Length - 1))
            throw new InvalidDataException("a page points past the end of its dictionary");
        if (dictionary is [var only])
        {
            values.Fill(only);
            return;
        }
        for (int i = 0; i < values.Length; i++)
            values[i] = dictionary[indexes[i]];
    }

    private void Begin(Column of)
    {
        column = of;
        values = memory.Own(Scratch.Of<byte>(checked(memory.Rows * (of.Width > 0 ? of.Width : sizeof(long)))));
        text = of.Width > 0 ? null : memory.Own(new ByteBuffer());
    }

    /// <summary>Values are moved as bits, so there is one loop for each width. The dictionary comes first.</summary>
    private void Decode(List<PageContent> pages, Batch owner)
    {
        bool isRare = pages.Exists(page => !page.HoldsIndexes && page.Encoding != ValueEncoding.Plain);
        switch (isRare ? (PhysicalType?)null : SchemaElements.TypeOf(column!))
        {
            case PhysicalType.Int32:
                Decode(pages, Copy, 0);
                break;
            case PhysicalType.Int64:
                Decode(pages, Copy, 0L);
                break;
            case PhysicalType.Float:
                Decode(pages, Copy, BitConverter.SingleToInt32Bits(float.NaN));
                break;
            case PhysicalType.Double:
                Decode(pages, Copy, BitConverter.DoubleToInt64Bits(double.NaN));
                break;
            case PhysicalType.ByteArray:
                Decode(pages, Locate, Unsafe.BitCast<Extent, long>(Extent.Null));
                break;
            default:
                Take(RareEncodings.Decode(column!, pages, owner));
                break;
        }
    }

    private void Decode<T>(List<PageContent> pages, ReadPlain<T> readPlain, T forNull)
        where T : unmanaged, IBinaryInteger<T>
    {
        using Scratch<T> dictionary = Scratch.Of<T>(pages[0].IsDictionary ? pages[0].Count : 0);
        if (pages[0].IsDictionary)
            readPlain(pages[0].Values.Span, dictionary.Span);
        foreach (PageContent page in pages.Where(page => !page.IsDictionary))
        {
            ReadOnlySpan<int> wanted = Wanted(page.Count);
            if (chosen is not null && wanted.IsEmpty)
            {
                rowsDone += page.Count;
                continue;
            }

            using Scratch<int> marks = Scratch.Of<int>(page.MayHoldNulls ? page.Count : 0);
            int present = page.Count - CountNulls(page, marks.Span);
            if (chosen is not null && present == page.Count)
            {
                Pick(page, wanted, dictionary.Span);
                Finish(page.Count, []);
                continue;
            }
            using Scratch<T> apart = Scratch.Of<T>(chosen is null ? 0 : page.Count);
            Span<T> next = MemoryMarshal.Cast<byte, T>(values!.Span)[cellsDone..];
            Span<T> all = chosen is null ? next[..page.Count] : apart.Span;
            if (!page.HoldsIndexes)
                readPlain(page.Values.Span, all[..present]);
            else if (present > 0)
                LookUp(page.Values.Span, dictionary.Span, all[..present]);
            Nulls.Spread(all, marks.Span, present, forNull);
            for (int i = 0; i < wanted.Length; i++)
                next[i] = all[wanted[i] - rowsDone];
            Finish(page.Count, present < page.Count ? marks.Span : []);
        }
    }

    /// <summary>Takes only the wanted values from a page without nulls.</summary>
    private void Pick<T>(PageContent page, ReadOnlySpan<int> wanted, ReadOnlySpan<T> dictionary)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = page.Values.Span;
        Span<T> picked = MemoryMarshal.Cast<byte, T>(values!.Span).Slice(cellsDone, wanted.Length);
        if (page.HoldsIndexes)
        {
            using Scratch<int> indexes = Scratch.Of<int>(wanted.Length);
            PackedRuns.Pick(bytes.IsEmpty ? throw ShortPage() : bytes[1..], bytes[0], wanted, rowsDone, indexes.Span);
            LookUp(indexes.Span, dictionary, picked);
        }
        else if (text is not null)
        {
            PickTexts(bytes, wanted, MemoryMarshal.Cast<T, Extent>(picked));
        }
        else
        {
            ReadOnlySpan<T> stored = MemoryMarshal.Cast<byte, T>(bytes);
            for (int i = 0; i < picked.Length; i++)
                picked[i] = stored.Length >= page.Count ? stored[wanted[i] - rowsDone] : throw ShortPage();
        }
    }

    private void PickTexts(ReadOnlySpan<byte> bytes, ReadOnlySpan<int> wanted, Span<Extent> picked)
    {
        Extent found = default;
        for (int i = 0, row = rowsDone; i < wanted.Length; i++)
        {
            for (int next = wanted[i]; row <= next; row++)
                found = NextText(bytes, found.End);
            picked[i] = found with { Start = text!.Count };
            text.Write(bytes[found.Start..found.End]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Extent NextText(ReadOnlySpan<byte> bytes, int at) =>
        !BinaryPrimitives.TryReadInt32LittleEndian(bytes[at..], out int length) ? throw ShortPage()
        : (uint)length > bytes.Length - (at += sizeof(int))
            ? throw new InvalidDataException("a string is longer than its page")
        : new Extent(at, length);

    private static int CountNulls(PageContent page, Span<int> marks)
    {
        PackedRuns.Decode(page.Levels.Span, width: 1, marks);
        int nulls = marks.Count(0);
        return nulls + marks.Count(1) == marks.Length
            ? nulls
            : throw new InvalidDataException("a page's levels are out of range");
    }

    /// <summary>The cells of a dictionary's entry share its bytes.</summary>
    private void Locate(ReadOnlySpan<byte> bytes, Span<long> places)
    {
        Span<Extent> extents = MemoryMarshal.Cast<long, Extent>(places);
        int start = text!.Count;
        for (int i = 0, at = 0; i < extents.Length; i++)
        {
            Extent found = NextText(bytes, at);
            extents[i] = new Extent(start + found.Start, found.Length);
            at = found.End;
        }
        text.Write(bytes);
    }

    /// <summary>Takes the wanted ones of cells that were decoded elsewhere.</summary>
    private void Take(Cells cells)
    {
        ReadOnlySpan<int> wanted = Wanted(cells.Count);
        CellSpan span = cells.Span;
        Span<Extent> extents = MemoryMarshal.Cast<byte, Extent>(values!.Span);
        for (int i = 0; i < (chosen is null ? cells.Count : wanted.Length); i++)
        {
            int row = chosen is null ? i : wanted[i] - rowsDone;
            if (text is null)
            {
                span[row].CopyTo(values.Span[((cellsDone + i) * column!.Width)..]);
                continue;
            }
            extents[cellsDone + i] = span.IsNull(row) ? Extent.Null : new(text.Count, span[row].Length);
            text.Write(span[row]);
        }
        Finish(cells.Count, cells.Levels);
    }

    /// <summary>The chosen ones of the next rows; none where all are wanted.</summary>
    private ReadOnlySpan<int> Wanted(int count) =>
        chosen is null ? [] : chosen.AsSpan(cellsDone..ChosenRows.CountBefore(chosen, rowsDone + count));

    /// <summary>Moves past some rows whose values are in place. Their marks are empty where none is null.</summary>
    private void Finish(int count, ReadOnlySpan<int> marks)
    {
        ReadOnlySpan<int> wanted = Wanted(count);
        if (!marks.IsEmpty && text is null)
        {
            if (levels is null)
                (levels = memory.Allocate<int>()).Span.Fill(1);
            Span<int> next = levels.Span[cellsDone..];
            if (chosen is null)
                marks.CopyTo(next);
            for (int i = 0; i < wanted.Length; i++)
                next[i] = marks[wanted[i] - rowsDone];
        }
        cellsDone += chosen is null ? count : wanted.Length;
        rowsDone += count;
    }
}
