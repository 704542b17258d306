using System.Text;
using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Compression;

/// <summary>
/// Ends a flow of text. Each piece is encoded and compressed by itself, so that any thread can do it.
/// </summary>
internal sealed class TextEncoder(Sink sink, TextCodec codec, int? level, Encoding? wide = null)
{
    public TablePart Part { get; init; }

    /// <summary>Writes a file or its part: the head, the rows, and the end that its compression calls for.</summary>
    public void Write(ByteBuffer head, Flow<ByteBuffer> rows, Workers workers)
    {
        if (Part.Start is null)
            sink.Write(Encode(head));
        else
            head.Dispose();
        rows.Then("compress", Encode).Run("write", sink.Write, workers);
        if (codec == TextCodec.Bgzf && Part.End is null)
            sink.Write(Bgzf.End);
    }

    private static ByteBuffer Replace(ByteBuffer source, Action<ByteBuffer, ByteBuffer> transform)
    {
        using ByteBuffer from = source;
        return ByteBuffer.Filled(from.Count, to => transform(from, to));
    }

    private ByteBuffer Encode(ByteBuffer text)
    {
        if (wide is not null)
            text = Replace(text, (from, to) => to.Write(Encoding.Convert(Encoding.UTF8, wide, from.Written.ToArray())));
        return codec switch
        {
            TextCodec.None => text,
            TextCodec.Zstd => Replace(text, (from, to) => ZstdFrames.Compress(from.Written, to, level)),
            _ => Replace(text, (from, to) => Bgzf.Compress(from, to, level)),
        };
    }
}
