using System.Buffers;
using System.Buffers.Binary;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Values;
using Parquet;
using Parquet.Schema;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>A data page with its header. The least and largest value are null where they are not known.</summary>
internal sealed record EncodedPage(
    ByteBuffer File,
    int Size,
    long UncompressedSize,
    int Rows,
    int Nulls,
    byte[]? Min,
    byte[]? Max
)
{
    public ReadOnlySpan<byte> Bytes => File.Written.Slice("PAR1".Length, Size);
}

/// <summary>Has Parquet.Net write cells as a file of one page, and takes the page from it.</summary>
internal static class PageEncoder
{
    public static EncodedPage Encode(Cells cells, Codec codec)
    {
        using Scratch<int> levels = Scratch.Of<int>(cells.Count);
        return SchemaElements.TypeOf(cells.Column) switch
        {
            _ when cells.Column.Kind == Kind.Key => Keys(cells, levels, codec),
            PhysicalType.Boolean => Fixed<bool>(cells, levels, codec),
            PhysicalType.Int32 => Fixed<int>(cells, levels, codec),
            PhysicalType.Int64 => Fixed<long>(cells, levels, codec),
            PhysicalType.Float => Fixed<float>(cells, levels, codec),
            PhysicalType.Double => Fixed<double>(cells, levels, codec),
            _ => Bytes(cells, levels, codec),
        };
    }

    private static EncodedPage Keys(Cells cells, Scratch<int> levels, Codec codec)
    {
        ReadOnlySpan<double> keys = cells.Values<double>();
        using Scratch<double> packed = Scratch.Of<double>(keys.Length);
        levels.Span.Fill(1);
        int present = 0;
        for (int row = 0; row < keys.Length; row++)
        {
            int run = MissingKeys.CountBeforeFirst(keys[row..]);
            keys.Slice(row, run).CopyTo(packed.Span[present..]);
            present = present + run;
            row = row + run;
            if (row < keys.Length)
                levels.Span[row] = 0;
        }
        if (Scales.FromKeys(packed.Span[..present], cells.Column.Scale) is > 0 and var underflows)
            cells.Column.OnUnderflow?.Invoke(underflows);
        return Write<double>(packed.Memory[..present], levels.Memory, codec);
    }

    private static EncodedPage Fixed<T>(Cells cells, Scratch<int> levels, Codec codec)
        where T : unmanaged, IEquatable<T>
    {
        using Scratch<T> packed = Scratch.Of<T>(cells.Count);
        ReadOnlySpan<T> values = cells.Values<T>();
        if (cells.Levels.IsEmpty)
            levels.Span.Fill(1);
        else
            cells.Levels.CopyTo(levels.Span);
        int present = 0;
        bool ordered = cells.Column.Kind != Kind.Unsigned;
        for (int row = 0; row < values.Length; row++)
        {
            if (levels.Span[row] == 0)
                continue;
            T value = packed.Span[present++] = values[row];
            if (value is double.NaN or float.NaN)
                ordered = false;
        }
        EncodedPage page = Write<T>(packed.Memory[..present], levels.Memory, codec, ordered);
        if (packed.Memory[..present] is not Memory<bool> { Length: > 0 } flags)
            return page;
        return page with
        {
            Min = [flags.Span.Contains(false) ? (byte)0 : (byte)1],
            Max = [flags.Span.Contains(true) ? (byte)1 : (byte)0],
        };
    }

    private static EncodedPage Bytes(Cells cells, Scratch<int> levels, Codec codec)
    {
        ReadOnlyMemory<byte>[] values = ArrayPool<ReadOnlyMemory<byte>>.Shared.Rent(cells.Count);
        ReadOnlySpan<Extent> extents = cells.Extents;
        int present = 0;
        for (int row = 0; row < extents.Length; row++)
        {
            levels.Span[row] = extents[row].Length < 0 ? 0 : 1;
            if (extents[row].Length >= 0)
                values[present++] = cells.Data.Slice(extents[row].Start, extents[row].Length);
        }
        EncodedPage page = Write<ReadOnlyMemory<byte>>(
            values.AsMemory(0, present),
            levels.Memory,
            codec,
            ordered: false
        );
        ArrayPool<ReadOnlyMemory<byte>>.Shared.Return(values, clearArray: true);
        return page;
    }

    private static EncodedPage Write<T>(
        ReadOnlyMemory<T> values,
        ReadOnlyMemory<int> levels,
        Codec codec,
        bool ordered = true
    )
        where T : struct
    {
        var file = new ByteBuffer(levels.Length * sizeof(double) + 4096);
        WriteAsync(file, values, levels, codec).GetAwaiter().GetResult();
        int footerLength = BinaryPrimitives.ReadInt32LittleEndian(file.Written[^8..]);
        ThriftStruct metadata = ThriftStruct
            .Parse(file.Memory[^(8 + footerLength)..])
            .Structs(FileField.RowGroups)
            .First()
            .Structs(GroupField.Columns)
            .First()
            .Struct(ChunkField.Metadata)!;
        ThriftStruct? statistics = ordered && !values.IsEmpty ? metadata.Struct(ChunkMetadataField.Statistics) : null;
        return new EncodedPage(
            file,
            (int)metadata.Integer(ChunkMetadataField.CompressedSize)!,
            metadata.Integer(ChunkMetadataField.UncompressedSize)!.Value,
            levels.Length,
            levels.Length - values.Length,
            statistics?.Binary(StatisticsField.Min),
            statistics?.Binary(StatisticsField.Max)
        );
    }

    private static async Task WriteAsync<T>(
        ByteBuffer file,
        ReadOnlyMemory<T> values,
        ReadOnlyMemory<int> levels,
        Codec codec
    )
        where T : struct
    {
        // A field belongs to one schema, so none is shared between threads.
        var field = new DataField(
            "v",
            typeof(T) == typeof(ReadOnlyMemory<byte>) ? typeof(byte[]) : typeof(T),
            isNullable: true
        );
        var options = new ParquetOptions { CompressionMethod = (CompressionMethod)codec };
        options.ColumnEncodingHints["v"] = EncodingHint.Default;
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(field), file, options);
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        await group.WriteAllPartsAsync(field, values, levels, null, CancellationToken.None);
    }
}
