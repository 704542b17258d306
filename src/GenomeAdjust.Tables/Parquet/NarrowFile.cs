using System.Buffers.Binary;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <param name="Values">The values of a page, with its nulls.</param>
/// <param name="Stored">How many its bytes hold, where that can be told.</param>
internal readonly record struct PageCount(int Values, int? Stored);

/// <summary>
/// A Parquet file in memory that holds a few pages of one column, in the plainest form: verified, decompressed,
/// version 1, and with no annotation. This is all that Parquet.Net is shown. It checks neither checksums nor
/// lengths, reads a column only whole, and cannot open some schemas and codecs.
/// </summary>
internal sealed class NarrowFile : IDisposable
{
    private readonly Column column;

    public NarrowFile(ColumnChunk chunk, Page[] pages, Batch decoded)
    {
        using var contents = new Batch(0, 0);
        List<PageContent> all = ReadPages(chunk, pages, contents);
        column = chunk.Column with
        {
            Name = "v",
            Schema = null,
            Kind = chunk.Column.Kind == Kind.Text ? Kind.Binary : chunk.Column.Kind,
        };
        if (column.Width == 0 && all.TrueForAll(page => page.HoldsIndexes || page.Encoding == ValueEncoding.Plain))
        {
            Strings = decoded.Own(new ByteBuffer(all.Sum(page => page.HoldsIndexes ? 0 : page.Values.Length)));
            column = Column.Integer("v");
            all = all.ConvertAll(page => page.HoldsIndexes ? page : KeepStrings(page, contents));
        }

        IsNullable = all.Exists(page => page.MayHoldNulls);
        IsConstant =
            !IsNullable
            && column.Width is 4 or 8
            && SchemaElements.TypeOf(column) != PhysicalType.FixedLengthByteArray
            && all is [{ IsDictionary: true, Count: 1 }, ..]
            && all.Skip(1).All(page => page.HoldsIndexes);
        if (IsConstant)
            all = [all[0] with { IsDictionary = false }];

        Bytes = new ByteBuffer(checked(all.Sum(page => page.Levels.Length + page.Values.Length + 64) + 512));
        Bytes.Write("PAR1"u8);
        try
        {
            all.ForEach(Write);
            WriteEnd(IsConstant ? 1 : decoded.Rows);
        }
        catch
        {
            Dispose();
            throw;
        }
        Bytes.Position = 0;
    }

    public ByteBuffer Bytes { get; }

    /// <summary>
    /// Parquet.Net makes an array of every string, which costs more than all else. So plain strings are kept here, and
    /// it is shown a column of integers in their place, each an <see cref="Extent"/> of these bytes.
    /// </summary>
    public ByteBuffer? Strings { get; }

    public bool IsNullable { get; }

    /// <summary>The dictionary has one entry, as a chromosome's often does, and the file holds just that.</summary>
    public bool IsConstant { get; }

    /// <summary>The data pages.</summary>
    public List<PageCount> Pages { get; } = [];

    public void Dispose() => Bytes.Dispose();

    private static List<PageContent> ReadPages(ColumnChunk chunk, Page[] pages, Batch owner)
    {
        using SourceReader file = chunk.Table.File.Open();
        List<PageContent> all = [.. pages.Select(page => PageContent.Read(chunk, file, page, owner))];
        if (chunk.Dictionary is not null && all.Exists(page => page.HoldsIndexes))
            all.Insert(0, PageContent.Read(chunk, file, chunk.Dictionary, owner));
        return all;
    }

    private static ThriftStruct Header(PageType type, int size) =>
        new ThriftStruct()
            .SetInt32(PageField.Type, (int)type)
            .SetInt32(PageField.UncompressedSize, size)
            .SetInt32(PageField.CompressedSize, size);

    /// <summary>Parquet.Net sizes its buffers by the first three numbers of a delta encoding.</summary>
    private static void CheckDeltaHeader(ReadOnlySpan<byte> values, int most)
    {
        var reader = new ThriftReader(values);
        ulong blockSize = reader.Unsigned();
        ulong miniblocks = reader.Unsigned();
        ulong count = reader.Unsigned();
        if (blockSize is 0 or > 1 << 20 || miniblocks == 0 || miniblocks > blockSize || count > (ulong)most)
            throw new InvalidDataException("a page's delta encoding is damaged");
    }

    private PageContent KeepStrings(PageContent page, Batch owner)
    {
        Scratch<Extent> buffer = owner.Own(Scratch.Of<Extent>(page.Count));
        Span<Extent> extents = buffer.Span;
        ReadOnlySpan<byte> values = page.Values.Span;
        int count = 0;
        int start = Strings!.Count;
        for (int at = 0; at < values.Length && count < extents.Length; count++)
        {
            if (
                !BinaryPrimitives.TryReadInt32LittleEndian(values[at..], out int length)
                || (uint)length > values.Length - at - 4
            )
                throw new InvalidDataException("a string is longer than its page");
            extents[count] = new Extent(start + at + 4, length);
            at = at + 4 + length;
        }
        if (page.IsDictionary && count < page.Count)
            throw new InvalidDataException("the dictionary holds fewer values than it states");
        Strings.Write(values);
        return page with { Values = buffer.As<byte>()[..(count * sizeof(long))] };
    }

    private void Write(PageContent page)
    {
        ValueEncoding encoding = page.Encoding;
        Span<byte> values = page.Values.Span;
        if (column.Kind == Kind.Boolean && encoding == ValueEncoding.Rle && values.Length >= 4)
            values = values[4..];
        if (
            encoding == ValueEncoding.ByteStreamSplit
            && SchemaElements.TypeOf(column) == PhysicalType.FixedLengthByteArray
        )
            encoding = JoinStreams(values);
        if (values.IsEmpty)
            encoding = ValueEncoding.Plain;
        if (encoding is >= ValueEncoding.DeltaBinaryPacked and <= ValueEncoding.DeltaByteArray)
            CheckDeltaHeader(values, page.Count);

        ThriftStruct details = new ThriftStruct()
            .SetInt32(DataPageField.Values, page.Count)
            .SetInt32(DataPageField.Encoding, (int)encoding);
        if (page.IsDictionary)
        {
            Bytes.Write(
                Header(PageType.Dictionary, values.Length).SetStruct(PageField.Dictionary, details).ToBytes().Span
            );
        }
        else
        {
            bool countable =
                encoding is ValueEncoding.Plain or ValueEncoding.ByteStreamSplit
                && column.Width > 0
                && column.Kind != Kind.Boolean;
            Pages.Add(new PageCount(page.Count, countable ? values.Length / column.Width : null));
            byte[] levels = IsNullable ? [.. BitConverter.GetBytes(page.Levels.Length), .. page.Levels.Span] : [];
            details
                .SetInt32(DataPageField.DefinitionEncoding, (int)ValueEncoding.Rle)
                .SetInt32(DataPageField.RepetitionEncoding, (int)ValueEncoding.Rle);
            Bytes.Write(
                Header(PageType.Data, levels.Length + values.Length).SetStruct(PageField.Data, details).ToBytes().Span
            );
            Bytes.Write(levels);
        }
        Bytes.Write(values);
    }

    private void WriteEnd(int rows)
    {
        // Where pages hold too few values, Parquet.Net reads on into the footer. An index page stops it before that.
        Bytes.Write(Header(PageType.Index, size: 0).ToBytes().Span);
        ThriftStruct element = SchemaElements
            .From(column)
            .SetInt32(SchemaField.TypeLength, column.Width)
            .SetInt32(SchemaField.Repetition, (int)(IsNullable ? Repetition.Optional : Repetition.Required));
        ThriftStruct described = Footers.Chunk(
            column,
            Codec.Uncompressed,
            4,
            rows,
            Bytes.Count - 4,
            Bytes.Count - 4,
            statistics: null
        );
        Bytes.Write(Footers.Tail(Footers.File([element], [Footers.RowGroup([described], rows)], rows)));
    }

    /// <summary>Parquet.Net undoes the byte stream split for numbers alone.</summary>
    private ValueEncoding JoinStreams(Span<byte> values)
    {
        byte[] split = values.ToArray();
        for (int i = 0, count = values.Length / column.Width; i < count * column.Width; i++)
            values[i] = split[i % column.Width * count + i / column.Width];
        return ValueEncoding.Plain;
    }
}
