using GenomeAdjust.Tables.Parquet.Thrift;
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

    public NarrowFile(Column source, List<PageContent> all, int rows)
    {
        column = source with { Name = "v", Schema = new ThriftStruct() };
        IsNullable = all.Exists(page => page.MayHoldNulls);
        Bytes = new ByteBuffer(checked(all.Sum(page => page.Levels.Length + page.Values.Length + 64) + 512));
        Bytes.Write("PAR1"u8);
        try
        {
            all.ForEach(Write);
            WriteEnd(rows);
        }
        catch
        {
            Dispose();
            throw;
        }
        Bytes.Position = 0;
    }

    public ByteBuffer Bytes { get; }

    public bool IsNullable { get; }

    /// <summary>The data pages.</summary>
    public List<PageCount> Pages { get; } = [];

    public void Dispose() => Bytes.Dispose();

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

        if (page.IsDictionary)
        {
            Bytes.Write(PageHeaders.Of(PageType.Dictionary, page.Count, encoding, values.Length).ToBytes().Span);
        }
        else
        {
            bool countable =
                encoding is ValueEncoding.Plain or ValueEncoding.ByteStreamSplit
                && column.Width > 0
                && column.Kind != Kind.Boolean;
            Pages.Add(new PageCount(page.Count, countable ? values.Length / column.Width : null));
            byte[] levels = IsNullable ? [.. BitConverter.GetBytes(page.Levels.Length), .. page.Levels.Span] : [];
            Bytes.Write(
                PageHeaders.Of(PageType.Data, page.Count, encoding, levels.Length + values.Length).ToBytes().Span
            );
            Bytes.Write(levels);
        }
        Bytes.Write(values);
    }

    private void WriteEnd(int rows)
    {
        // Where pages hold too few values, Parquet.Net reads on into the footer. An index page stops it before that.
        Bytes.Write(PageHeaders.Sized(PageType.Index, size: 0).ToBytes().Span);
        ThriftStruct element = SchemaElements
            .From(column)
            .SetInt32(SchemaField.TypeLength, column.Width)
            .SetInt32(SchemaField.Repetition, (int)(IsNullable ? Repetition.Optional : Repetition.Required));
        ThriftStruct described = Footers.Chunk(
            column,
            Codec.Uncompressed,
            new ChunkPlace(4, Bytes.Count - 4),
            rows,
            Bytes.Count - 4,
            statistics: null
        );
        ReadOnlySpan<byte> footer = Footers.File([element], [Footers.RowGroup([described], rows)], rows).ToBytes().Span;
        Bytes.Write([.. footer, .. Footers.Tail(footer)]);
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
