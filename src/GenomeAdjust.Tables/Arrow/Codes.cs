namespace GenomeAdjust.Tables.Arrow;

// The codes, field numbers and structs of Arrow's Schema.fbs, Message.fbs and File.fbs that this program uses.

internal enum MessageKind : byte
{
    Schema = 1,
    Dictionary,
    Records,
}

internal enum ArrowType : byte
{
    Null = 1,
    Int,
    FloatingPoint,
    Binary,
    Utf8,
    Bool,
    Decimal,
    Date,
    Time,
    Timestamp,
    Interval,
    List,
    Struct,
    Union,
    FixedSizeBinary,
    FixedSizeList,
    Map,
    Duration,
    LargeBinary,
    LargeUtf8,
    LargeList,
    RunEndEncoded,
    BinaryView,
    Utf8View,
    ListView,
    LargeListView,
}

internal enum BodyCodec : byte
{
    Lz4,
    Zstd,
}

internal static class MetadataVersion
{
    public const short V4 = 3;
    public const short V5 = 4;
}

internal static class OfMessage
{
    public const int Version = 0;
    public const int Kind = 1;
    public const int Header = 2;
    public const int BodyLength = 3;
    public const int Metadata = 4;
}

internal static class OfFooter
{
    public const int Version = 0;
    public const int Schema = 1;
    public const int Dictionaries = 2;
    public const int RecordBatches = 3;
    public const int Metadata = 4;
}

internal static class OfSchema
{
    public const int Endianness = 0;
    public const int Fields = 1;
    public const int Metadata = 2;
    public const int Features = 3;
}

internal static class OfField
{
    public const int Name = 0;
    public const int TypeCode = 2;
    public const int Type = 3;
    public const int Dictionary = 4;
    public const int Children = 5;
}

internal static class OfRecords
{
    public const int Rows = 0;
    public const int Nodes = 1;
    public const int Buffers = 2;
    public const int Compression = 3;
    public const int VariadicCounts = 4;
}

internal static class OfDictionary
{
    public const int Id = 0;
    public const int Values = 1;
    public const int IsDelta = 2;
}

/// <summary>The length of one array in a record batch, and how many of its values are null.</summary>
internal readonly record struct FieldNode(long Length, long Nulls);

/// <summary>Where a message lies. In a footer the second number has 4 bytes, and 4 of padding follow.</summary>
internal readonly record struct Block(long Offset, long MetadataLength, long BodyLength)
{
    public long BodyStart => Offset + MetadataLength;

    public long End => BodyStart + BodyLength;
}
