using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>Pages that lie one after another, as a footer describes them.</summary>
/// <param name="Column">Their column.</param>
/// <param name="Offset">Where the first starts.</param>
/// <param name="Pages">The data pages.</param>
/// <param name="Dictionary">It comes before those. Its size is 0 where there is none.</param>
internal sealed record WrittenChunk(Column Column, long Offset, PageFacts[] Pages, PageFacts Dictionary = default)
{
    public long Size => Dictionary.Size + Pages.Sum(page => (long)page.Size);

    public long UncompressedSize => Dictionary.UncompressedSize + Pages.Sum(page => (long)page.UncompressedSize);

    public ThriftStruct Describe() =>
        Footers.Chunk(
            Column,
            PageEncoder.Compression,
            new ChunkPlace(Offset, Size, Dictionary.Size),
            Pages.Sum(page => (long)page.Rows),
            UncompressedSize,
            Statistics()
        );

    /// <summary>The list of page locations: offset, size and first row.</summary>
    public ThriftStruct OffsetIndex()
    {
        List<ThriftStruct> locations = [];
        (long offset, long row) = (Offset + Dictionary.Size, 0);
        foreach (PageFacts page in Pages)
        {
            locations.Add(new ThriftStruct().SetInt64(1, offset).SetInt32(2, page.Size).SetInt64(3, row));
            (offset, row) = (offset + page.Size, row + page.Rows);
        }
        return new ThriftStruct().SetStructs(1, locations);
    }

    private ThriftStruct Statistics()
    {
        ThriftStruct statistics = new ThriftStruct().SetInt64(
            StatisticsField.Nulls,
            Pages.Sum(page => (long)page.Nulls)
        );
        PageFacts[] filled = Array.FindAll(Pages, page => page.Nulls < page.Rows);
        if (filled is [] || Array.Exists(filled, page => !page.HasBounds))
            return statistics;

        (long min, long max) = filled[0].Bounds;
        foreach ((long least, long largest) in filled.Select(page => page.Bounds))
            (min, max) = (IsLess(least, min) ? least : min, IsLess(max, largest) ? largest : max);
        ReadOnlySpan<byte> lowest = BitConverter.GetBytes(min).AsSpan(0, Column.Width);
        ReadOnlySpan<byte> highest = BitConverter.GetBytes(max).AsSpan(0, Column.Width);

        // Readers use the older pair where a file does not state its columns' orders.
        return statistics
            .SetBinary(StatisticsField.Min, lowest)
            .SetBinary(StatisticsField.Max, highest)
            .SetBinary(StatisticsField.LegacyMin, lowest)
            .SetBinary(StatisticsField.LegacyMax, highest);
    }

    private bool IsLess(long a, long b) =>
        SchemaElements.TypeOf(Column) switch
        {
            PhysicalType.Float => BitConverter.Int32BitsToSingle((int)a) < BitConverter.Int32BitsToSingle((int)b),
            PhysicalType.Double => BitConverter.Int64BitsToDouble(a) < BitConverter.Int64BitsToDouble(b),
            PhysicalType.Int32 => (int)a < (int)b,
            _ => a < b,
        };
}
