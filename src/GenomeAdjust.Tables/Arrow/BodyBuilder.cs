using GenomeAdjust.Tables.Arrow.FlatBuffers;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>The message of a record batch, made from its buffers in their order.</summary>
/// <param name="codec">Null for no compression.</param>
/// <param name="level">That of zstd.</param>
internal sealed class BodyBuilder(BodyCodec? codec, int? level) : IDisposable
{
    private readonly List<ByteRange> buffers = [];

    public List<FieldNode> Nodes { get; } = [];

    /// <summary>The buffers that were added.</summary>
    public ByteBuffer Added { get; } = new();

    /// <summary>The bytes of an input that come before those.</summary>
    public ByteRange Kept { get; private set; }

    /// <summary>Starts from the body of another message, which is copied as it is.</summary>
    public void Keep(Block message, BatchLayout layout)
    {
        Kept = new(message.BodyStart, message.BodyLength);
        buffers.AddRange(layout.Buffers.Select(buffer => buffer with { Offset = buffer.Offset - message.BodyStart }));
        Pad();
    }

    public void Add(ReadOnlySpan<byte> buffer)
    {
        int start = Added.Count;
        if (codec is { } used && !buffer.IsEmpty)
        {
            Added.WriteValue((long)buffer.Length);
            BodyCodecs.Compress(used, level, buffer, Added);
        }
        else
        {
            Added.Write(buffer);
        }
        buffers.Add(new(Kept.Length + start, Added.Count - start));
        Pad();
    }

    /// <summary>Gathers an array from cells, and adds it.</summary>
    public void Add(Column column, Action<ArrayEncoder> gather)
    {
        using var array = new ArrayEncoder(column);
        gather(array);
        array.AddTo(this);
    }

    /// <summary>All of the message that comes before its body.</summary>
    /// <param name="rows">Those of the batch.</param>
    /// <param name="old">The message that it is made from, whose views and own metadata it keeps.</param>
    public byte[] Head(long rows, Message? old = null)
    {
        var builder = new FlatBuilder(old?.Metadata.Bytes);
        Place? Old(int? start) => start is null ? null : builder.Old(start.Value);
        Place records = builder.Table(
            rows,
            builder.Structs<FieldNode>([.. Nodes]),
            builder.Structs<ByteRange>([.. buffers]),
            codec is { } used ? builder.Table((int)used) : null,
            Old(old?.Header.Target(OfRecords.VariadicCounts))
        );
        Place message = builder.Table(
            (int)(old?.Version ?? MetadataVersion.V5),
            (int)MessageKind.Records,
            records,
            Kept.Length + Added.Count,
            Old(old?.Metadata.Target(OfMessage.Metadata))
        );
        return Message.Framed(builder.Finish(message));
    }

    public void Dispose() => Added.Dispose();

    private void Pad() => Added.Write(new byte[-(Kept.Length + Added.Count) & 7]);
}
