using System.Text;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>Where a column chunk lies. It starts with its dictionary, where it has one.</summary>
internal readonly record struct ChunkPlace(long Offset, long Size, int DictionarySize = 0);

/// <summary>Composes the parts of a footer.</summary>
internal static class Footers
{
    /// <summary>Says that a column's statistics follow the natural order of its type.</summary>
    public static ThriftStruct TypeOrder => new ThriftStruct().SetStruct(1, new());

    public static ThriftStruct File(
        IReadOnlyList<ThriftStruct> columns,
        IEnumerable<ThriftStruct> rowGroups,
        long rows
    ) =>
        new ThriftStruct()
            .SetInt32(FileField.Version, 1)
            .SetStructs(FileField.Schema, [SchemaElements.Root(columns.Count), .. columns])
            .SetInt64(FileField.Rows, rows)
            .SetStructs(FileField.RowGroups, rowGroups);

    public static ThriftStruct RowGroup(IReadOnlyList<ThriftStruct> chunks, long rows) =>
        AddChunks(
            new ThriftStruct().SetInt64(GroupField.Rows, rows).SetInt64(GroupField.CompressedSize, 0),
            [],
            chunks
        );

    /// <summary>Sets a row group's chunks to those it had and new ones, and adds the new ones to its sizes.</summary>
    public static ThriftStruct AddChunks(
        ThriftStruct group,
        IEnumerable<ReadOnlyMemory<byte>> had,
        IReadOnlyList<ThriftStruct> added
    )
    {
        ThriftStruct[] described = [.. added.Select(chunk => chunk.Struct(ChunkField.Metadata)!)];
        long Total(int field) => described.Sum(chunk => chunk.Integer(field) ?? 0);
        if (group.Integer(GroupField.CompressedSize) is { } size)
            group.SetInt64(GroupField.CompressedSize, size + Total(ChunkMetadataField.CompressedSize));
        return group
            .SetInt64(
                GroupField.UncompressedSize,
                (group.Integer(GroupField.UncompressedSize) ?? 0) + Total(ChunkMetadataField.UncompressedSize)
            )
            .SetList(GroupField.Columns, ThriftType.Struct, [.. had, .. added.Select(chunk => chunk.ToBytes())]);
    }

    public static ThriftStruct Chunk(
        Column column,
        Codec codec,
        ChunkPlace place,
        long values,
        long uncompressedSize,
        ThriftStruct? statistics
    )
    {
        ValueEncoding[] encodings =
            place.DictionarySize > 0
                ? [ValueEncoding.Plain, ValueEncoding.Rle, ValueEncoding.RleDictionary]
                : [ValueEncoding.Plain, ValueEncoding.Rle];
        ThriftStruct metadata = new ThriftStruct()
            .SetInt32(ChunkMetadataField.Type, (int)SchemaElements.TypeOf(column))
            .SetList(
                ChunkMetadataField.Encodings,
                ThriftType.Int32,
                encodings.Select(encoding => new ReadOnlyMemory<byte>(ThriftStruct.Signed((int)encoding)))
            )
            .SetList(
                ChunkMetadataField.Path,
                ThriftType.Binary,
                [ThriftStruct.Sized(Encoding.UTF8.GetBytes(column.Name))]
            )
            .SetInt32(ChunkMetadataField.Codec, (int)codec)
            .SetInt64(ChunkMetadataField.Values, values)
            .SetInt64(ChunkMetadataField.UncompressedSize, uncompressedSize)
            .SetInt64(ChunkMetadataField.CompressedSize, place.Size)
            .SetInt64(ChunkMetadataField.DataPageOffset, place.Offset + place.DictionarySize);
        if (place.DictionarySize > 0)
            metadata.SetInt64(ChunkMetadataField.DictionaryPageOffset, place.Offset);
        if (statistics is not null)
            metadata.SetStruct(ChunkMetadataField.Statistics, statistics);
        return new ThriftStruct()
            .SetInt64(ChunkField.FileOffset, place.Offset)
            .SetStruct(ChunkField.Metadata, metadata);
    }

    public static ThriftStruct Pair(string key, string value) =>
        new ThriftStruct().SetText(PairField.Key, key).SetText(PairField.Value, value);

    /// <summary>What follows a footer: its length and the closing magic.</summary>
    public static byte[] Tail(ReadOnlySpan<byte> footer) => [.. BitConverter.GetBytes(footer.Length), .. "PAR1"u8];

    public static void Write(ThriftStruct footer, Sink sink)
    {
        ReadOnlySpan<byte> bytes = footer.ToBytes().Span;
        sink.Write(bytes);
        sink.Write(Tail(bytes));
    }
}
