using GenomeAdjust.Tables.Parquet.Thrift;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>Composes the headers of uncompressed pages.</summary>
internal static class PageHeaders
{
    public static ThriftStruct Sized(PageType type, int size) =>
        new ThriftStruct()
            .SetInt32(PageField.Type, (int)type)
            .SetInt32(PageField.UncompressedSize, size)
            .SetInt32(PageField.CompressedSize, size);

    /// <summary>For a dictionary, or a data page of version 1.</summary>
    public static ThriftStruct Of(PageType type, int values, ValueEncoding encoding, int size)
    {
        ThriftStruct details = new ThriftStruct()
            .SetInt32(DataPageField.Values, values)
            .SetInt32(DataPageField.Encoding, (int)encoding);
        if (type == PageType.Dictionary)
            return Sized(type, size).SetStruct(PageField.Dictionary, details);
        details
            .SetInt32(DataPageField.DefinitionEncoding, (int)ValueEncoding.Rle)
            .SetInt32(DataPageField.RepetitionEncoding, (int)ValueEncoding.Rle);
        return Sized(type, size).SetStruct(PageField.Data, details);
    }
}
