using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Parquet;

internal sealed class ParquetFormat() : WritableFormat(".parquet", ".pq", ".parq")
{
    public static ParquetFormat Instance { get; } = new();

    public override bool IsTyped => true;

    public override Table? Open(FileStart start, ReadSettings settings) =>
        start.FirstBytes is [(byte)'P', (byte)'A', (byte)'R', (byte)'1' or (byte)'E', ..]
            ? new ParquetTable(start.File, settings)
            : null;

    public override Appender? AppenderFor(Table table, OutputFormat output) =>
        table is ParquetTable own && output is { Format: null or ParquetFormat, Compression: TextCodec.None }
            ? new((added, sink, copy, workers) => new ParquetAppender(own, added, copy).WriteChunks(sink, workers))
            {
                LeastBytes = own.File.Length,
                KeptBytes = own.DataEnd,
                WriteEnd = (notes, added, sink, copy, workers) =>
                    new ExtendedFooter(own, added, copy).Write(notes, sink, workers),
            }
            : null;

    public override void CheckName(string name)
    {
        if (OutputFormat.CompressionOf(name) != TextCodec.None)
            throw Fault.Usage(
                $"{name}: Parquet is compressed inside, and cannot be read when compressed again. "
                    + "End the name in .parquet."
            );
    }

    public override TableWriter Writer(
        Sink sink,
        OutputFormat output,
        IReadOnlyList<Column> columns,
        string? provenance
    ) => new ParquetTableWriter(sink, columns, provenance);
}
