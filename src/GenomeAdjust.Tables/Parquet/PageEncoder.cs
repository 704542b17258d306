using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Values;
using Snappier;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>What a footer says of a page. The sizes are with its header.</summary>
internal readonly record struct PageFacts(int Size, int UncompressedSize)
{
    public int Rows { get; init; }

    public int Nulls { get; init; }

    public bool HasBounds { get; init; }

    public Bounds Bounds { get; init; }
}

/// <summary>A page with its header, compressed with Snappy.</summary>
internal sealed record EncodedPage(ByteBuffer Bytes, PageFacts Facts) : IDisposable
{
    public void Dispose() => Bytes.Dispose();
}

/// <summary>Encodes pages of version 1, plainly or with a dictionary. Every reader knows these.</summary>
internal static class PageEncoder
{
    public const Codec Compression = Codec.Snappy;

    public static EncodedPage Plain(PageValues values) =>
        Data(values, ValueEncoding.Plain, body => WritePlain(values.Present, body));

    /// <summary>A page that holds each value as its index in a dictionary of some size.</summary>
    public static EncodedPage Indexed(PageValues values, ReadOnlyMemory<int> indexes, int entries) =>
        Data(
            values,
            ValueEncoding.RleDictionary,
            body =>
            {
                int width = int.Log2(Math.Max(1, entries - 1)) + 1;
                body.WriteByte((byte)width);
                PackedRuns.Encode(indexes.Span, width, body);
            }
        );

    public static EncodedPage Dictionary(DistinctValues entries, Column column)
    {
        using var body = new ByteBuffer();
        for (int entry = 0; entry < entries.Count; entry++)
        {
            if (column.Width == 0)
                body.WriteValue(entries[entry].Length);
            body.Write(entries[entry]);
        }
        return Compress(PageHeaders.Of(PageType.Dictionary, entries.Count, ValueEncoding.Plain, body.Count), body);
    }

    private static EncodedPage Data(PageValues values, ValueEncoding encoding, Action<ByteBuffer> writeValues)
    {
        int rows = values.Levels.Length;
        using var body = new ByteBuffer(rows * (sizeof(double) + 1));
        body.Advance(sizeof(int));
        PackedRuns.Encode(values.Levels.Span, width: 1, body);
        MemoryMarshal.Write(body.Written, body.Count - sizeof(int));
        writeValues(body);
        EncodedPage page = Compress(PageHeaders.Of(PageType.Data, rows, encoding, body.Count), body);
        Bounds? bounds = values.FindBounds();
        return page with
        {
            Facts = page.Facts with
            {
                Rows = rows,
                Nulls = rows - values.Present.Count,
                HasBounds = bounds is not null,
                Bounds = bounds ?? default,
            },
        };
    }

    private static void WritePlain(Cells cells, ByteBuffer body)
    {
        ReadOnlySpan<byte> data = cells.Data.Span;
        if (cells.Column.Width == 0)
        {
            WriteTexts(data, cells.Extents, body);
        }
        else if (cells.Column.Kind == Kind.Boolean)
        {
            for (int row = 0; row < data.Length; row++)
            {
                if (row % 8 == 0)
                    body.WriteByte(0);
                body.Written[^1] |= (byte)(data[row] << row % 8);
            }
        }
        else
        {
            body.Write(data);
        }
    }

    /// <summary>Each follows its length. A short one is moved as a vector, whose surplus the next overwrites.</summary>
    private static void WriteTexts(ReadOnlySpan<byte> data, ReadOnlySpan<Extent> texts, ByteBuffer body)
    {
        int width = Vector128<byte>.Count;
        int size = texts.Length * sizeof(int);
        foreach (Extent text in texts)
            size = checked(size + text.Length);
        Span<byte> room = body.GetSpan(size + width);
        foreach ((int start, int length) in texts)
        {
            MemoryMarshal.Write(room, length);
            if (length <= width && start <= data.Length - width)
                Vector128.Create(data.Slice(start, width)).CopyTo(room[sizeof(int)..]);
            else
                data.Slice(start, length).CopyTo(room[sizeof(int)..]);
            room = room[(sizeof(int) + length)..];
        }
        body.Advance(size);
    }

    private static EncodedPage Compress(ThriftStruct header, ByteBuffer body)
    {
        using var compressed = new ByteBuffer(Snappy.GetMaxCompressedLength(body.Count));
        compressed.Advance(Snappy.Compress(body.Written, compressed.GetSpan()));
        ReadOnlySpan<byte> head = header.SetInt32(PageField.CompressedSize, compressed.Count).ToBytes().Span;
        var page = new ByteBuffer(head.Length + compressed.Count);
        page.Write(head);
        page.Write(compressed.Written);
        return new EncodedPage(page, new PageFacts(page.Count, head.Length + body.Count));
    }
}
