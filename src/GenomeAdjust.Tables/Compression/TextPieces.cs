using System.Text;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Compression;

/// <summary>Consecutive bytes of a text, cut anywhere.</summary>
/// <param name="Bytes">
/// After the <see cref="Headroom"/>. They are UTF-8, where the file is in a wider Unicode encoding.
/// </param>
/// <param name="FileEnd">About where they end in the file.</param>
internal sealed record TextPiece(ByteBuffer Bytes, long FileEnd) : IDisposable
{
    /// <summary>
    /// The bytes that are left free before the text, so that the start of its first line can be put there.
    /// </summary>
    public const int Headroom = 1 << 13;

    public Span<byte> Text => Bytes.Written[Headroom..];

    /// <summary>
    /// A buffer with room for some text. <paramref name="fill"/> returns how many bytes it has written.
    /// </summary>
    public static ByteBuffer Buffer(int size, Func<Span<byte>, int> fill) =>
        ByteBuffer.Filled(Headroom + size, buffer =>
        {
            buffer.Advance(Headroom);
            buffer.Advance(fill(buffer.GetSpan(size)[..size]));
        });

    public void Dispose() => Bytes.Dispose();
}

/// <summary>
/// Reads and decompresses a text file. The blocks of BGZF and small frames of zstd are decompressed in parallel.
/// </summary>
internal sealed class TextPieces(Source source, TextCodec codec, Encoding? wide)
{
    /// <summary>With its headroom, a piece fits into a buffer of a megabyte.</summary>
    private const int PieceBytes = (1 << 20) - 2 * TextPiece.Headroom;

    /// <summary>Whether the file has to be decoded from its start, and so by one thread.</summary>
    public bool IsOneStream =>
        wide is not null
        || codec is TextCodec.Gzip or TextCodec.Xz or TextCodec.Zip or TextCodec.Lzw
        || (codec == TextCodec.Zstd && ZstdFrames.TextOfFirst(source.Read(0, 32)) is null);

    /// <summary>What the stream holds in memory beyond the usual buffers.</summary>
    public long StreamBytes => TextStream.WindowOf(source, codec);

    public bool IsPlain => codec == TextCodec.None && wide is null;

    public Flow<TextPiece> Read() =>
        IsPlain ? Flow.From("read", Streamed(0))
        : IsOneStream ? Flow.From("decompress", Streamed(0)).Ahead()
        : Flow.From("read", Runs(0)).Then("decompress", Decompress);

    /// <summary>The text of BGZF from the start of a part's first block to the part's end.</summary>
    public Flow<TextPiece> Read(TablePart part)
    {
        var blocks = new TextPieces(new SourcePrefix(source, part.End?.Position ?? source.Length), codec, wide);
        IEnumerable<Stored> Rest()
        {
            if (part.End is not { } end)
                yield break;
            byte[] rest = BgzfCuts.TextBefore(source, end);
            ByteBuffer bytes = TextPiece.Buffer(rest.Length, text => new MemoryStream(rest).Read(text));
            yield return new Stored(new TextPiece(bytes, end.Position), TextBytes: null);
        }
        return Flow.From("read", blocks.Runs(part.Start?.Position ?? 0).Concat(Rest())).Then("decompress", Decompress);
    }

    /// <summary>
    /// The length of the text before a block of BGZF. It reads all of that, so it is only for messages.
    /// </summary>
    public long TextBefore(long block)
    {
        long length = 0;
        foreach (Stored run in new TextPieces(new SourcePrefix(source, block), codec, wide).Runs(0))
        {
            using (run.Piece)
                length += run.TextBytes ?? run.Piece.Text.Length;
        }
        return length;
    }

    private IEnumerable<TextPiece> Streamed(long start)
    {
        using var stream = new TextStream(source, codec, wide, start);
        int size = IsPlain ? (int)Math.Min(PieceBytes, source.Length + 1) : PieceBytes;
        for (int read = size; read == size;)
        {
            var piece = new TextPiece(TextPiece.Buffer(size, stream.Read), stream.FilePosition);
            read = piece.Text.Length;
            yield return piece;
        }
    }

    private IEnumerable<Stored> Runs(long start)
    {
        using SourceReader reader = source.Open();
        for (long position = start; position < source.Length;)
        {
            BlockRun run = default;
            ByteBuffer bytes = ByteBuffer.Filled(PieceBytes / 3, buffer => run = ReadRun(reader, position, buffer));
            if (run.Bytes == 0)
            {
                // Data of another shape has been appended, or the file is damaged here. The stream reads the one and
                // reports the other.
                bytes.Dispose();
                foreach (TextPiece piece in Streamed(position))
                    yield return new Stored(piece, TextBytes: null);
                yield break;
            }
            bytes.Count = run.Bytes;
            yield return new Stored(new TextPiece(bytes, position += run.Bytes), run.Text);
        }
    }

    /// <summary>Reads on until it has a whole block or frame, or more bytes than one can have.</summary>
    private BlockRun ReadRun(SourceReader reader, long position, ByteBuffer bytes)
    {
        BlockRun run = default;
        long most = Math.Min(
            source.Length - position,
            codec == TextCodec.Zstd ? ZstdFrames.LargestText : PieceBytes / 3
        );
        while (run.Bytes == 0 && bytes.Count < most)
        {
            int size = (int)Math.Min(PieceBytes / 3, most - bytes.Count);
            reader.Read(position + bytes.Count, bytes.GetSpan(size)[..size]);
            bytes.Advance(size);
            run =
                codec == TextCodec.Zstd
                    ? ZstdFrames.WholeFrames(bytes.Written, PieceBytes)
                    : Bgzf.WholeBlocks(bytes.Written, PieceBytes);
        }
        return run;
    }

    private TextPiece Decompress(Stored stored)
    {
        if (stored.TextBytes is not { } size)
            return stored.Piece;
        using ByteBuffer run = stored.Piece.Bytes;
        int Fill(Span<byte> text) =>
            codec == TextCodec.Zstd ? ZstdFrames.Decompress(run.Written, text)
            : Bgzf.TryDecompress(run.Written, text) ? size
            : throw new InvalidDataException();
        try
        {
            return stored.Piece with { Bytes = TextPiece.Buffer(size, Fill) };
        }
        catch (Exception e) when (TextStream.IsDamage(e))
        {
            throw TextStream.Damaged(
                source,
                codec,
                stored.Piece.FileEnd - run.Count + (codec == TextCodec.Bgzf ? Bgzf.SoundBytes(run.Written) : 0),
                e
            );
        }
    }

    /// <summary>
    /// A run of blocks, with the size of its text; or text that is decompressed already, without one.
    /// </summary>
    private sealed record Stored(TextPiece Piece, int? TextBytes);
}
