using System.IO.Compression;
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

    public void Dispose() => Bytes.Dispose();
}

/// <summary>Reads and decompresses a text file. Only the blocks of BGZF can be decompressed in parallel.</summary>
internal static class TextPieces
{
    /// <summary>With its headroom, a piece fits into a buffer of a megabyte.</summary>
    private const int PieceBytes = (1 << 20) - 2 * TextPiece.Headroom;

    public static Flow<TextPiece> Of(Source source, TextCodec codec, Encoding? wide) =>
        (codec, wide) switch
        {
            (TextCodec.None, _) => Flow.From("read", Streamed(source, codec, wide, 0)),
            (TextCodec.Bgzf, null) => Flow.From("read", Blocks(source))
                .Then("decompress", blocks => Decompress(source, blocks)),
            _ => Flow.From("decompress", Streamed(source, codec, wide, 0)).Ahead(),
        };

    private static IEnumerable<TextPiece> Streamed(Source source, TextCodec codec, Encoding? wide, long start)
    {
        using var stream = new TextStream(source, codec, wide, start);
        int size = codec == TextCodec.None && wide is null ? (int)Math.Min(PieceBytes, source.Length + 1) : PieceBytes;
        for (int read = size; read == size;)
        {
            ByteBuffer text = WithHeadroom(size, stream.Read);
            read = text.Count - TextPiece.Headroom;
            yield return new TextPiece(text, stream.FilePosition);
        }
    }

    private static IEnumerable<Stored> Blocks(Source source)
    {
        using SourceReader reader = source.Open();
        for (long position = 0; position < source.Length;)
        {
            int size = (int)Math.Min(PieceBytes / 3, source.Length - position);
            ByteBuffer bytes = ByteBuffer.Filled(
                size,
                buffer =>
                {
                    reader.Read(position, buffer.GetSpan(size)[..size]);
                    buffer.Advance(size);
                }
            );
            BlockRun run = Bgzf.WholeBlocks(bytes.Written, PieceBytes);
            if (run.Bytes == 0)
            {
                // Plain gzip has been appended, or the file is damaged here. The stream reads the one and reports the
                // other.
                bytes.Dispose();
                foreach (TextPiece piece in Streamed(source, TextCodec.Bgzf, null, position))
                    yield return new Stored(piece, TextBytes: null);
                yield break;
            }
            bytes.Count = run.Bytes;
            yield return new Stored(new TextPiece(bytes, position += run.Bytes), run.Text);
        }
    }

    private static TextPiece Decompress(Source source, Stored stored)
    {
        if (stored.TextBytes is not { } size)
            return stored.Piece;
        using ByteBuffer blocks = stored.Piece.Bytes;
        blocks.Position = 0;
        ByteBuffer text = WithHeadroom(
            size + 1,
            room =>
            {
                try
                {
                    using var gzip = new GZipStream(blocks, CompressionMode.Decompress, leaveOpen: true);
                    return gzip.ReadAtLeast(room, room.Length, throwOnEndOfStream: false) == size
                        ? size
                        : throw new InvalidDataException();
                }
                catch (Exception e) when (TextStream.IsDamage(e))
                {
                    throw TextStream.Damaged(
                        source,
                        TextCodec.Bgzf,
                        stored.Piece.FileEnd - blocks.Count + blocks.Position,
                        e
                    );
                }
            }
        );
        return stored.Piece with { Bytes = text };
    }

    /// <summary><paramref name="fill"/> returns how many bytes it has written.</summary>
    private static ByteBuffer WithHeadroom(int size, Func<Span<byte>, int> fill) =>
        ByteBuffer.Filled(
            TextPiece.Headroom + size,
            buffer =>
            {
                buffer.Advance(TextPiece.Headroom);
                buffer.Advance(fill(buffer.GetSpan(size)[..size]));
            }
        );

    /// <summary>Whole blocks, with the size of their text; or text that is decompressed already, without one.</summary>
    private sealed record Stored(TextPiece Piece, int? TextBytes);
}
