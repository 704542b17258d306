using Apache.Arrow;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace GenomeAdjust.Tables.Tests;

/// <summary>
/// Writes a small file with Arrow C++, as pyarrow does: with its schema embedded, and with page checksums.
/// </summary>
internal static class ArrowWriter
{
    public static readonly double[] P = [0.125, 0.25, 0.75];

    public static byte[] Write(Dictionary<string, string> metadata = null)
    {
        var moments = new Apache.Arrow.Types.TimestampType(Apache.Arrow.Types.TimeUnit.Millisecond, "Europe/Oslo");
        var schema = new Apache.Arrow.Schema(
            [new Field("when", moments, true), new Field("p", Apache.Arrow.Types.DoubleType.Default, true)],
            metadata
        );
        using var batch = new RecordBatch(
            schema,
            [
                new TimestampArray.Builder(moments).AppendRange(P.Select(_ => DateTimeOffset.UnixEpoch)).Build(),
                new DoubleArray.Builder().AppendRange(P).Build(),
            ],
            P.Length
        );
        using var builder = new WriterPropertiesBuilder();
        using WriterProperties properties = builder
            .Compression(ParquetSharp.Compression.Uncompressed)
            .DisableDictionary()
            .DisableStatistics()
            .EnablePageChecksum()
            .Build();
        using var arrowBuilder = new ArrowWriterPropertiesBuilder();
        using ArrowWriterProperties arrow = arrowBuilder.StoreSchema().Build();
        using var file = new MemoryStream();
        using (var writer = new FileWriter(file, schema, properties, arrow, leaveOpen: true))
        {
            writer.WriteRecordBatch(batch);
            writer.Close();
        }
        return file.ToArray();
    }
}
