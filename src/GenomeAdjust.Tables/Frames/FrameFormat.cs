using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Frames;

/// <summary>The data frames of a caller. No extension asks for this format; only their location does.</summary>
internal sealed class FrameFormat() : WritableFormat
{
    public static FrameFormat Instance { get; } = new();

    public override bool IsTyped => true;

    public override Table? Open(FileStart start, ReadSettings settings) =>
        start.File is FrameSource frame ? new FrameTable(frame) : null;

    public override Appender? AppenderFor(Table table, OutputFormat output) =>
        table is FrameTable own && output.Format == this
            ? new((added, sink, copy, workers) => FrameWriter.Append(own, added, (FrameSink)sink, copy, workers))
            : null;

    public override bool RefersToRowsOf(Table table) => table.Format == this;

    public override TableWriter Writer(
        Sink sink,
        OutputFormat output,
        IReadOnlyList<Column> columns,
        string? provenance
    ) => new FrameWriter((FrameSink)sink, columns);
}
