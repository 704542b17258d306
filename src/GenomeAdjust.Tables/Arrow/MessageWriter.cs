using System.Runtime.InteropServices;
using GenomeAdjust.Tables.Arrow.FlatBuffers;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>A message that is ready to be written: its head, some bytes of the input, and a body of its own.</summary>
internal sealed record ReadyMessage(MessageKind Kind, byte[] Head, ByteRange Kept, BodyBuilder? Body) : IDisposable
{
    /// <summary>A record batch. Its body is freed where it cannot be made.</summary>
    public static ReadyMessage OfRecords(BodyBuilder body, Func<BodyBuilder, byte[]> fill)
    {
        try
        {
            return new(MessageKind.Records, fill(body), body.Kept, body);
        }
        catch
        {
            body.Dispose();
            throw;
        }
    }

    public void Dispose() => Body?.Dispose();
}

/// <summary>
/// Writes the messages of a stream, or of a file, which is a stream between two marks and with a footer. It notes their
/// sizes, from which the footer can be made even where several tasks have each written some.
/// </summary>
internal sealed class MessageWriter(Sink sink, bool isFile)
{
    private readonly List<Written> written = [];

    public byte[] Note => MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(written)).ToArray();

    public void WriteSchema(byte[] message) =>
        Write(new(MessageKind.Schema, isFile ? [.. MessageList.Magic, 0, 0, .. message] : message, default, null));

    public void Write(ReadyMessage ready, Source? input = null, CancellationToken cancellation = default)
    {
        using ReadyMessage message = ready;
        long start = sink.Position;
        sink.Write(message.Head);
        if (message.Kept.Length > 0)
            sink.Copy(input!, message.Kept, cancellation);
        sink.Write(message.Body is null ? [] : message.Body.Added.Written);
        written.Add(new((long)message.Kind, message.Head.Length, sink.Position - start - message.Head.Length));
    }

    /// <summary>Ends the stream. A file gets its footer, with a schema and any metadata that a builder holds.</summary>
    public void WriteEnd(
        IEnumerable<byte[]> notes,
        short version,
        FlatBuilder builder,
        Place schema,
        Place? metadata = null
    )
    {
        sink.Write(Message.EndOfStream);
        if (!isFile)
            return;
        List<Block> dictionaries = [];
        List<Block> records = [];
        long offset = 0;
        foreach (
            (long kind, long head, long body) in notes.SelectMany(note =>
                MemoryMarshal.Cast<byte, Written>(note).ToArray()
            )
        )
        {
            if ((MessageKind)kind != MessageKind.Schema)
                ((MessageKind)kind == MessageKind.Records ? records : dictionaries).Add(new(offset, head, body));
            offset += head + body;
        }
        byte[] footer = builder.Finish(
            builder.Table(
                (int)version,
                schema,
                builder.Structs<Block>([.. dictionaries]),
                builder.Structs<Block>([.. records]),
                metadata
            )
        );
        sink.Write([.. footer, .. BitConverter.GetBytes(footer.Length), .. MessageList.Magic]);
    }

    private readonly record struct Written(long Kind, long HeadBytes, long BodyBytes);
}
