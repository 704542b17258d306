using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>A page's header, with its sizes checked, and where its bytes start.</summary>
internal sealed record Page(
    ThriftStruct Header,
    ThriftStruct Details,
    PageType Type,
    long Offset,
    int Size,
    int UncompressedSize,
    int Values
);

/// <summary>
/// One column of one row group, cut into windows of pages so that a huge row group needs no more memory than a small
/// one.
/// </summary>
internal sealed class ColumnChunk(ParquetTable table, Column column, ReadOnlyMemory<byte> encoded, RowGroup group)
{
    private const int AlwaysFits = 1 << 20;

    private ThriftStruct? metadata;

    public ParquetTable Table => table;

    public Column Column => column;

    public string Place => $"row group {group.Number}, column {Wording.Quote(column.Name)}";

    public Codec Codec { get; private set; }

    public Page? Dictionary { get; private set; }

    /// <summary>
    /// Where the footer says that the chunk lies. It is only a hint, and empty where the footer is damaged.
    /// </summary>
    public ByteRange StatedBytes =>
        Hint(() => new ByteRange(
            FirstPage(),
            Metadata.Count(ChunkMetadataField.CompressedSize, table.DataEnd, "its size")
        ));

    /// <summary>The larger of its sizes in the file and decompressed; a hint too.</summary>
    public long StatedMemory =>
        Math.Max(
            StatedBytes.Length,
            Hint(() => Metadata.Count(ChunkMetadataField.UncompressedSize, 1L << 40, "its size"))
        );

    private ThriftStruct Metadata => metadata ??= Describe();

    /// <summary>Its data pages, in runs that are decoded together.</summary>
    public List<Page[]> Windows(SourceReader file, int windowRows, ReadSettings settings)
    {
        List<Page[]> windows = [];
        List<Page> pages = [];
        long rows = 0;
        long bytes = 0;
        void Close()
        {
            // Stored, decompressed, in Parquet.Net's buffer, and decoded with a level for each row.
            long needed =
                4 * (bytes + (Dictionary?.UncompressedSize ?? 0))
                + rows * (4 + (column.Width is 4 or 8 ? column.Width : 24L + column.Width));
            if (needed > AlwaysFits)
                settings.Reserve(needed, $"a page of {table.File.Name}, {Place}");
            windows.Add([.. pages]);
            (rows, bytes) = (0, 0);
            pages.Clear();
        }

        try
        {
            foreach (Page page in DataPages(file))
            {
                if (pages.Count > 0 && (rows + page.Values > windowRows || bytes > 16 << 20))
                    Close();
                pages.Add(page);
                rows += page.Values;
                bytes += page.UncompressedSize;
            }
            Close();
            return windows;
        }
        catch (Exception e) when (ParquetTable.IsDamage(e))
        {
            throw table.Damaged(Place, e);
        }
    }

    private static T Hint<T>(Func<T> read)
        where T : struct
    {
        try
        {
            return read();
        }
        catch (Exception e) when (ParquetTable.IsDamage(e))
        {
            return default;
        }
    }

    private ThriftStruct Describe()
    {
        ThriftStruct chunk = ThriftStruct.Parse(encoded);
        return chunk.Text(ChunkField.FilePath) is { Length: > 0 }
            ? throw new InvalidDataException("its data lies in another file")
            : chunk.Struct(ChunkField.Metadata) ?? throw new InvalidDataException("the column is not described");
    }

    private IEnumerable<Page> DataPages(SourceReader file)
    {
        if (Metadata.Integer(ChunkMetadataField.Type) != column.Schema!.Integer(SchemaField.Type))
            throw new InvalidDataException("its type is not the schema's");
        Codec = (Codec)Metadata.Count(ChunkMetadataField.Codec, (int)Codec.Lz4Raw, "the codec");
        long offset = FirstPage();
        for (long left = group.Rows; left > 0;)
        {
            Page page = ReadHeader(file, offset, left);
            offset = page.Offset + page.Size;
            if (page.Type == PageType.Dictionary)
                Dictionary = Dictionary is null
                    ? page
                    : throw new InvalidDataException("it holds fewer values than the row group has rows");
            if (page.Type is PageType.Dictionary or PageType.Index || page.Values == 0)
                continue;
            left -= page.Values;
            yield return page;
        }
    }

    private long FirstPage()
    {
        long data = Metadata.Count(ChunkMetadataField.DataPageOffset, table.DataEnd, "the first page's offset");
        return
            Metadata.Integer(ChunkMetadataField.DictionaryPageOffset) is > 0 and var dictionary
            && (dictionary < data || data == 0)
            ? dictionary
            : data;
    }

    private Page ReadHeader(SourceReader file, long offset, long valuesLeft)
    {
        ThriftStruct header = ParseAt(file, offset);
        long start = offset + header.ParsedLength;
        var type = (PageType)header.Count(PageField.Type, (int)PageType.DataV2, "a page's type");
        int size = (int)
            header.Count(PageField.CompressedSize, Math.Min(Limits.PageBytes, table.DataEnd - start), "a page's size");
        int uncompressed = (int)
            header.Count(PageField.UncompressedSize, Limits.PageBytes, "a page's decompressed size");
        if (type == PageType.Index)
            return new Page(header, header, type, start, size, 0, 0);
        ThriftStruct details = header.Struct(
            type switch
            {
                PageType.Data => PageField.Data,
                PageType.Dictionary => PageField.Dictionary,
                _ => PageField.DataV2,
            }
        ) ?? throw new InvalidDataException("a page is not described");
        long most =
            type == PageType.Dictionary
                ? uncompressed / (column.Width == 0 ? 4 : column.Width)
                : Math.Min(valuesLeft, Limits.PageValues);
        return new Page(
            header,
            details,
            type,
            start,
            size,
            uncompressed,
            (int)details.Count(DataPageField.Values, most, "the number of values in a page")
        );
    }

    /// <summary>A header's length is known only once it is parsed.</summary>
    private ThriftStruct ParseAt(SourceReader file, long offset)
    {
        for (int length = ReadAhead.Slack; ; length *= 16)
        {
            byte[] bytes = new byte[Math.Clamp(table.DataEnd - offset, 0, length)];
            file.Read(offset, bytes);
            try
            {
                return ThriftStruct.Parse(bytes);
            }
            catch (EndOfStreamException) when (bytes.Length == length && length < 16 << 20)
            {
                // Long statistics: read more.
            }
        }
    }
}
