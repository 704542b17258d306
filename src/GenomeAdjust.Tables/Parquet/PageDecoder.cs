using System.Buffers.Binary;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Decodes pages into a cell for every row. Nearly all files hold plain values or indexes into a dictionary, and those
/// are decoded here. <see cref="RareEncodings"/> takes the rest.
/// </summary>
internal sealed class PageDecoder(Column column, List<PageContent> pages, Batch batch)
{
    /// <summary>Turns the bytes of plain values into as many elements as there is room for.</summary>
    private delegate void ReadPlain<T>(ReadOnlySpan<byte> bytes, Span<T> values);

    public static Batch Decode(ColumnChunk chunk, Page[] pages, int rows)
    {
        var decoded = new Batch(0, rows);
        try
        {
            using var contents = new Batch(0, 0);
            decoded.Columns.Add(new PageDecoder(chunk.Column, ReadPages(chunk, pages, contents), decoded).Cells());
            return decoded;
        }
        catch (Exception e)
        {
            decoded.Dispose();
            if (ParquetTable.IsDamage(e))
                throw chunk.Table.Damaged($"{chunk.Place}, near byte {pages[0].Offset}", e);
            throw;
        }
    }

    public static InvalidDataException ShortPage() => new("a page holds fewer values than it states");

    /// <summary>The values come packed; from the end, each run of them moves up to its rows.</summary>
    public static void Spread<T>(Span<T> values, ReadOnlySpan<int> levels, int present, T forNull)
    {
        for (int end = levels.Length; present < end;)
        {
            int gap = levels[..end].LastIndexOf(0);
            int run = end - gap - 1;
            values.Slice(present -= run, run).CopyTo(values[(gap + 1)..]);
            values[end = gap] = forNull;
        }
    }

    /// <summary>The dictionary comes first, where the pages need it.</summary>
    private static List<PageContent> ReadPages(ColumnChunk chunk, Page[] pages, Batch owner)
    {
        using SourceReader file = chunk.Table.File.Open();
        if (pages is [var first, .., var last])
            chunk.Table.File.Expect(new(first.Offset, last.Offset + last.Size - first.Offset));
        List<PageContent> all = [.. pages.Select(page => PageContent.Read(chunk, file, page, owner))];
        if (chunk.Dictionary is not null && all.Exists(page => page.HoldsIndexes))
            all.Insert(0, PageContent.Read(chunk, file, chunk.Dictionary, owner));
        return all;
    }

    private static void LookUp<T>(ReadOnlySpan<byte> bytes, ReadOnlySpan<T> dictionary, Span<T> values)
    {
        using Scratch<int> buffer = Scratch.Of<int>(values.Length);
        Span<int> indexes = buffer.Span;
        PackedRuns.Decode(bytes.IsEmpty ? throw ShortPage() : bytes[1..], width: bytes[0], indexes);
        if (dictionary.IsEmpty || indexes.ContainsAnyExceptInRange(0, dictionary.Length - 1))
            throw new InvalidDataException("a page points past the end of its dictionary");
        for (int i = 0; i < values.Length; i++)
            values[i] = dictionary[indexes[i]];
    }

    private Cells Cells() =>
        SchemaElements.TypeOf(column) switch
        {
            _ when pages.Exists(page => !page.HoldsIndexes && page.Encoding != ValueEncoding.Plain) =>
                RareEncodings.Decode(column, pages, batch),
            PhysicalType.Int32 => Fixed(0),
            PhysicalType.Int64 => Fixed(0L),
            PhysicalType.Float => Fixed(float.NaN),
            PhysicalType.Double => Fixed(double.NaN),
            PhysicalType.ByteArray => Strings(),
            _ => RareEncodings.Decode(column, pages, batch),
        };

    private Cells Fixed<T>(T forNull)
        where T : unmanaged
    {
        static void Copy(ReadOnlySpan<byte> bytes, Span<T> values)
        {
            ReadOnlySpan<T> stored = MemoryMarshal.Cast<byte, T>(bytes);
            (stored.Length >= values.Length ? stored[..values.Length] : throw ShortPage()).CopyTo(values);
        }
        Scratch<T> values = batch.Allocate<T>();
        return new Cells(column, values.As<byte>(), Fill(values.Span, Copy, forNull));
    }

    /// <summary>The cells of a dictionary's entry share its bytes.</summary>
    private Cells Strings()
    {
        ByteBuffer text = batch.Own(new ByteBuffer(pages.Sum(page => page.HoldsIndexes ? 0 : page.Values.Length)));
        void Locate(ReadOnlySpan<byte> bytes, Span<Extent> extents)
        {
            int start = text.Count;
            for (int i = 0, at = 0; i < extents.Length; i++)
            {
                if (!BinaryPrimitives.TryReadInt32LittleEndian(bytes[at..], out int length))
                    throw ShortPage();
                if ((uint)length > bytes.Length - (at += sizeof(int)))
                    throw new InvalidDataException("a string is longer than its page");
                extents[i] = new Extent(start + at, length);
                at += length;
            }
            text.Write(bytes);
        }
        Scratch<Extent> extents = batch.Allocate<Extent>();
        Fill(extents.Span, Locate, Extent.Null);
        return new Cells(column, text.Memory, extents.Memory);
    }

    /// <summary>Returns the levels, or none where no value is null.</summary>
    private Memory<int> Fill<T>(Span<T> values, ReadPlain<T> readPlain, T forNull)
        where T : unmanaged
    {
        using Scratch<T> dictionary = Scratch.Of<T>(pages[0].IsDictionary ? pages[0].Count : 0);
        if (pages[0].IsDictionary)
            readPlain(pages[0].Values.Span, dictionary.Span);
        Memory<int> levels = pages.Exists(page => page.MayHoldNulls) ? batch.Allocate<int>().Memory : default;
        int row = 0;
        bool hasNulls = false;
        foreach (PageContent page in pages.Where(page => !page.IsDictionary))
        {
            Span<int> ofPage = levels.IsEmpty ? [] : levels.Span.Slice(row, page.Count);
            PackedRuns.Decode(page.Levels.Span, width: 1, ofPage);
            int nulls = ofPage.Count(0);
            if (nulls + ofPage.Count(1) < ofPage.Length)
                throw new InvalidDataException("a page's levels are out of range");
            Span<T> present = values.Slice(row, page.Count - nulls);
            if (!page.HoldsIndexes)
                readPlain(page.Values.Span, present);
            else if (!present.IsEmpty)
                LookUp(page.Values.Span, dictionary.Span, present);
            Spread(values.Slice(row, page.Count), ofPage, present.Length, forNull);
            hasNulls |= nulls > 0;
            row += page.Count;
        }
        return hasNulls ? levels : default;
    }
}
