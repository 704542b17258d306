using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>Writes pages one after another, and describes them as a column chunk.</summary>
internal sealed class ChunkWriter(Column column, Sink sink)
{
    private readonly List<(long Offset, int Size, long FirstRow)> pages = [];
    private long rows;
    private long nulls;
    private long uncompressedSize;
    private byte[]? min;
    private byte[]? max;
    private bool bounded = true;
    private int dictionarySize;

    /// <summary>Writes the dictionary, which comes before all other pages, and frees it.</summary>
    public void AddDictionary(EncodedPage page)
    {
        dictionarySize = page.Bytes.Count;
        uncompressedSize += page.UncompressedSize;
        sink.Write(page.Bytes);
    }

    /// <summary>Writes a page, and frees it.</summary>
    public void Add(EncodedPage page)
    {
        pages.Add((sink.Position, page.Bytes.Count, rows));
        sink.Write(page.Bytes);
        rows += page.Rows;
        nulls += page.Nulls;
        uncompressedSize += page.UncompressedSize;
        if (page.Nulls == page.Rows)
            return;
        bounded &= page.Bounds is not null;
        if (page.Bounds is not var (least, largest))
            return;
        if (min is null || IsLess(least, min))
            min = least;
        if (max is null || IsLess(max, largest))
            max = largest;
    }

    public ThriftStruct Describe()
    {
        ThriftStruct statistics = new ThriftStruct().SetInt64(StatisticsField.Nulls, nulls);
        if (bounded && min is not null && max is not null)
        {
            // Readers use the older pair where a file does not state its columns' orders.
            statistics
                .SetBinary(StatisticsField.Min, min)
                .SetBinary(StatisticsField.Max, max)
                .SetBinary(StatisticsField.LegacyMin, min)
                .SetBinary(StatisticsField.LegacyMax, max);
        }
        long offset = pages.Count > 0 ? pages[0].Offset : sink.Position;
        return Footers.Chunk(
            column,
            PageEncoder.Compression,
            new ChunkPlace(
                offset - dictionarySize,
                dictionarySize + pages.Sum(page => (long)page.Size),
                dictionarySize
            ),
            rows,
            uncompressedSize,
            statistics
        );
    }

    /// <summary>The list of page locations: offset, size and first row.</summary>
    public ThriftStruct OffsetIndex() =>
        new ThriftStruct().SetStructs(
            1,
            pages.Select(page =>
                new ThriftStruct().SetInt64(1, page.Offset).SetInt32(2, page.Size).SetInt64(3, page.FirstRow)
            )
        );

    private bool IsLess(byte[] a, byte[] b) =>
        SchemaElements.TypeOf(column) switch
        {
            PhysicalType.Boolean => a[0] < b[0],
            PhysicalType.Float => BitConverter.ToSingle(a) < BitConverter.ToSingle(b),
            PhysicalType.Double => BitConverter.ToDouble(a) < BitConverter.ToDouble(b),
            _ => CellText.Integer(a) < CellText.Integer(b),
        };
}
