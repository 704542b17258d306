using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>Writes pages one after another, and describes them as a column chunk.</summary>
internal sealed class ChunkWriter(Column column, Codec codec, Sink sink)
{
    private readonly List<(long Offset, int Size, long FirstRow)> pages = [];
    private long rows;
    private long nulls;
    private long uncompressedSize;
    private byte[]? min;
    private byte[]? max;
    private bool bounded = true;

    /// <summary>Writes a page, and frees it.</summary>
    public void Add(EncodedPage page)
    {
        pages.Add((sink.Position, page.Size, rows));
        using (page.File)
            sink.Write(page.Bytes);
        rows = rows + page.Rows;
        nulls = nulls + page.Nulls;
        uncompressedSize = uncompressedSize + page.UncompressedSize;
        if (page.Nulls == page.Rows)
            return;
        bounded &= page is { Min: not null, Max: not null };
        if (bounded && (min is null || IsLess(page.Min!, min)))
            min = page.Min;
        if (bounded && (max is null || IsLess(max, page.Max!)))
            max = page.Max;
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
            codec,
            offset,
            rows,
            pages.Sum(page => (long)page.Size),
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
