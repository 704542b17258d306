using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;

namespace GenomeAdjust.Tests;

/// <summary>Arrow files as Apache's own libraries write and read them.</summary>
public static class ArrowFiles
{
    /// <summary>The table of a Parquet file, in batches of so many rows.</summary>
    public static byte[] FromParquet(string path, int rows, bool isFile = true, CompressionCodecType? codec = null)
    {
        using var properties = ParquetSharp.Arrow.ArrowReaderProperties.GetDefault();
        properties.BatchSize = rows;
        using var parquet = new ParquetSharp.Arrow.FileReader(path, arrowProperties: properties);
        using IArrowArrayStream batches = parquet.GetRecordBatchReader();
        return Write(All(batches), isFile, codec);
    }

    public static byte[] Write(List<RecordBatch> batches, bool isFile = true, CompressionCodecType? codec = null)
    {
        var bytes = new MemoryStream();
        var options = new IpcOptions
        {
            CompressionCodec = codec,
            CompressionCodecFactory = new CompressionCodecFactory(),
        };
        using ArrowStreamWriter writer = isFile
            ? new ArrowFileWriter(bytes, batches[0].Schema, leaveOpen: true, options)
            : new ArrowStreamWriter(bytes, batches[0].Schema, leaveOpen: true, options);
        batches.ForEach(writer.WriteRecordBatch);
        writer.WriteEnd();
        return bytes.ToArray();
    }

    public static double[] Numbers(byte[] file, string column)
    {
        using ArrowStreamReader reader = file.AsSpan().StartsWith("ARROW1"u8)
            ? new ArrowFileReader(new MemoryStream(file), new CompressionCodecFactory())
            : new ArrowStreamReader(new MemoryStream(file), new CompressionCodecFactory());
        return
        [
            .. All(reader).SelectMany(batch => (DoubleArray)batch.Column(column)).Select(value => value ?? double.NaN),
        ];
    }

    private static List<RecordBatch> All(IArrowArrayStream batches)
    {
        List<RecordBatch> all = [];
        while (batches.ReadNextRecordBatchAsync().AsTask().Result is { } batch)
            all.Add(batch);
        return all;
    }
}
