using System.Text;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Tests;

/// <summary>Bytes in memory, which also shows that no reader needs a file.</summary>
internal sealed class MemorySource(byte[] bytes)
    : Source("in", new FileIdentity(default, bytes.Length, 0, IsRegular: false))
{
    public static Table Table(byte[] bytes) =>
        Tables.Table.Open(new MemorySource(bytes), new ReadSettings(new() { P = PColumnRequest.None }));

    public static Table Table(string text) => Table(Encoding.UTF8.GetBytes(text));

    public override SourceReader Open() => new Reader(bytes);

    private sealed class Reader(byte[] bytes) : SourceReader
    {
        public override void Read(long offset, Span<byte> destination) =>
            bytes.AsSpan((int)offset, destination.Length).CopyTo(destination);

        public override void Dispose() { }
    }
}

internal sealed class MemorySink() : Sink("out")
{
    private readonly MemoryStream bytes = new();

    public byte[] Bytes => bytes.ToArray();

    /// <summary>The bytes of a table with the column <c>added</c>, which is 0.5 throughout.</summary>
    public static byte[] Copy(Table table, string name, TextTypes types = null, string source = "p", int threads = 1)
    {
        var column = Column.PValue("added", PValueScale.P);
        var added = new AddedColumn(
            column,
            batch =>
            {
                Scratch<double> keys = batch.Allocate<double>();
                keys.Span.Fill(0.5);
                return new Cells(column, keys.As<byte>(), ReadOnlyMemory<int>.Empty);
            }
        )
        {
            Source = source,
        };
        using var sink = new MemorySink();
        var copy = new TableCopy(table, OutputFormat.Of(name));
        copy.CheckAdded(column, source);
        copy.Check();
        copy.Write([added], sink, new CopySettings("{}", types ?? new([]), null), new Workers(threads));
        return sink.Bytes;
    }

    public static byte[] Compressed(string name, string text)
    {
        using var sink = new MemorySink();
        ByteBuffer head = ByteBuffer.Filled(text.Length, buffer => buffer.Write(Encoding.UTF8.GetBytes(text)));
        new TextEncoder(sink, OutputFormat.CompressionOf(name), level: null).Write(
            head,
            Flow.From<ByteBuffer>("rows", []),
            new Workers(1)
        );
        return sink.Bytes;
    }

    public override void Dispose() => bytes.Dispose();

    protected override void Append(ReadOnlySpan<byte> more) => bytes.Write(more);
}
