using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text;

/// <summary>Cuts the pieces of a text anew, into chunks of whole lines. The head of the file is left out.</summary>
/// <param name="headBytes">The bytes before the first row.</param>
/// <param name="fileOffset">Where in the file the first piece starts.</param>
/// <param name="wholeLines">Says how many bytes of some text, which starts at an offset, are whole lines.</param>
internal sealed class LineCutter(long headBytes, long fileOffset, LineCutter.Measure wholeLines)
    : IRegrouper<TextPiece, TextChunk>
{
    /// <summary>The start of a line that the next piece goes on with.</summary>
    private ByteBuffer rest = new();

    private long toSkip = headBytes;
    private long offset = headBytes;
    private long fileStart = fileOffset;
    private long fileEnd;
    private Task<long> rowsBefore = Task.FromResult(0L);

    public delegate int Measure(ReadOnlySpan<byte> text, long offset);

    public TextChunk? Take(TextPiece piece)
    {
        fileEnd = piece.FileEnd;
        int skipped = (int)Math.Min(toSkip, piece.Bytes.Count - TextPiece.Headroom);
        toSkip -= skipped;
        ByteBuffer? bytes = piece.Bytes;
        try
        {
            int start = TextPiece.Headroom + skipped - rest.Count;
            if (start >= 0)
            {
                rest.Written.CopyTo(bytes.Written[start..]);
            }
            else
            {
                // The line is too long for the headroom, so the piece is added to it.
                rest.Write(bytes.Written[TextPiece.Headroom..]);
                bytes.Dispose();
                bytes = rest;
                rest = new ByteBuffer();
                start = 0;
            }
            int end = start + wholeLines(bytes.Written[start..], offset);
            rest.Count = 0;
            rest.Write(bytes.Written[end..]);
            if (end == start)
                return null;
            TextChunk chunk = Chunk(bytes, start..end, suppliedBytes: 0);
            bytes = null;
            return chunk;
        }
        finally
        {
            bytes?.Dispose();
        }
    }

    public TextChunk? Finish()
    {
        if (rest.Count == 0)
            return null;
        var last = new ByteBuffer(rest.Count + 1);
        last.Write(rest.Written);
        if (rest.Written[^1] is not ((byte)'\n' or (byte)'\r'))
            last.WriteByte((byte)'\n');
        return Chunk(last, .., last.Count - rest.Count);
    }

    public void Dispose() => rest.Dispose();

    private TextChunk Chunk(ByteBuffer bytes, Range lines, int suppliedBytes)
    {
        var chunk = new TextChunk(bytes, lines, offset, rowsBefore)
        {
            FileBytes = fileEnd - fileStart,
            SuppliedBytes = suppliedBytes,
        };
        offset += chunk.Text.Length;
        fileStart = fileEnd;
        rowsBefore = chunk.End;
        return chunk;
    }
}
