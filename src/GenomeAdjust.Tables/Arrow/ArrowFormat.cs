using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>Arrow's IPC format as a file, which is also Feather, or as a stream.</summary>
internal sealed class ArrowFormat : WritableFormat
{
    private ArrowFormat(params string[] extensions)
        : base(extensions) { }

    public static ArrowFormat File { get; } = new(".arrow", ".feather", ".ipc");

    public static ArrowFormat Stream { get; } = new(".arrows");

    public override bool IsTyped => true;

    public override (int Least, int Most)? Levels => ZstdFrames.Levels;

    public override Table? Open(FileStart start, ReadSettings settings)
    {
        ReadOnlySpan<byte> first = start.FirstBytes;
        Func<Source, ArrowContent>? read =
            this == Stream ? (first.StartsWith(Message.Marker) ? MessageList.OfStream : null)
            : first.StartsWith([.. MessageList.Magic, (byte)0]) ? MessageList.OfFile
            : first.StartsWith(FirstFeather.Magic) && !IsText(start.File) ? FirstFeather.Read
            : null;
        return read is null ? null : new ArrowTable(start.File, settings, this, read);
    }

    public override Appender? AppenderFor(Table table, OutputFormat output) =>
        table is ArrowTable { Content.Messages: { } messages } own
        && output.Compression == TextCodec.None
        && (output.Format ?? this) is ArrowFormat asked
        && (asked == Stream || !messages.ReplacesDictionaries)
            ? new ArrowAppender(own, messages, asked == File, output.Level).Appender
            : null;

    public override void CheckName(string name)
    {
        if (OutputFormat.CompressionOf(name) != TextCodec.None)
            throw Fault.Usage(
                $"{name}: Arrow cannot be read when it is compressed as a whole. End the name in {Extension}, and give "
                    + $"{Setting.CompressionLevel} 1 to compress it inside."
            );
    }

    public override TableWriter Writer(
        Sink sink,
        OutputFormat output,
        IReadOnlyList<Column> columns,
        string? provenance
    ) => new ArrowTableWriter(new(sink, this == File), columns, output.Level, provenance);

    /// <summary>A text table may well start with a name such as FEA1.</summary>
    private static bool IsText(Source file) =>
        !file.Read(0, 4096).Contains((byte)0)
        && !file.Read(Math.Max(0, file.Length - 4), 4).AsSpan().SequenceEqual(FirstFeather.Magic);
}
