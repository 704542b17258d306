namespace GenomeAdjust.Tables.Parquet;

// The codes and field numbers of parquet.thrift that this program uses.

internal enum PhysicalType
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    ByteArray,
    FixedLengthByteArray,
}

internal enum Repetition
{
    Required,
    Optional,
    Repeated,
}

internal enum Codec
{
    Uncompressed,
    Snappy,
    Gzip,
    Lzo,
    Brotli,
    HadoopLz4,
    Zstd,
    Lz4Raw,
}

internal enum PageType
{
    Data,
    Index,
    Dictionary,
    DataV2,
}

internal enum ValueEncoding
{
    Plain,
    PlainDictionary = 2,
    Rle,
    DeltaBinaryPacked = 5,
    DeltaByteArray = 7,
    RleDictionary,
    ByteStreamSplit,
}

internal static class FileField
{
    public const int Version = 1;
    public const int Schema = 2;
    public const int Rows = 3;
    public const int RowGroups = 4;
    public const int Metadata = 5;
    public const int CreatedBy = 6;
    public const int ColumnOrders = 7;
    public const int Encryption = 8;
}

internal static class SchemaField
{
    public const int Type = 1;
    public const int TypeLength = 2;
    public const int Repetition = 3;
    public const int Name = 4;
    public const int Children = 5;
    public const int ConvertedType = 6;
    public const int Scale = 7;
    public const int Precision = 8;
    public const int LogicalType = 10;
}

internal static class GroupField
{
    public const int Columns = 1;
    public const int UncompressedSize = 2;
    public const int Rows = 3;
    public const int CompressedSize = 6;
}

internal static class ChunkField
{
    public const int FilePath = 1;
    public const int FileOffset = 2;
    public const int Metadata = 3;
    public const int OffsetIndex = 4;
    public const int OffsetIndexLength = 5;
    public const int ColumnIndex = 6;
    public const int ColumnIndexLength = 7;
}

internal static class ChunkMetadataField
{
    public const int Type = 1;
    public const int Encodings = 2;
    public const int Path = 3;
    public const int Codec = 4;
    public const int Values = 5;
    public const int UncompressedSize = 6;
    public const int CompressedSize = 7;
    public const int DataPageOffset = 9;
    public const int DictionaryPageOffset = 11;
    public const int Statistics = 12;
}

internal static class StatisticsField
{
    public const int LegacyMax = 1;
    public const int LegacyMin = 2;
    public const int Nulls = 3;
    public const int Max = 5;
    public const int Min = 6;
}

internal static class PageField
{
    public const int Type = 1;
    public const int UncompressedSize = 2;
    public const int CompressedSize = 3;
    public const int Checksum = 4;
    public const int Data = 5;
    public const int Dictionary = 7;
    public const int DataV2 = 8;
}

/// <summary>The dictionary page's header has the first two as well.</summary>
internal static class DataPageField
{
    public const int Values = 1;
    public const int Encoding = 2;
    public const int DefinitionEncoding = 3;
    public const int RepetitionEncoding = 4;
}

internal static class DataPageV2Field
{
    public const int Encoding = 4;
    public const int DefinitionBytes = 5;
    public const int RepetitionBytes = 6;
    public const int IsCompressed = 7;
}

internal static class PairField
{
    public const int Key = 1;
    public const int Value = 2;
}
