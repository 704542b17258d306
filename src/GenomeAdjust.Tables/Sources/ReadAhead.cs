using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Sources;

/// <summary>Serves many small reads of a range from one read of the source. It takes the reader over.</summary>
/// <param name="file">The source.</param>
/// <param name="end">Nothing is read ahead from here on.</param>
internal sealed class ReadAhead(SourceReader file, long end) : SourceReader
{
    private readonly ByteBuffer held = new();
    private long start;

    /// <summary>How far the last read of a range may reach past its end.</summary>
    public const int Slack = 256;

    /// <summary>Reads a range in place of the one before.</summary>
    public void Hold(ByteRange range)
    {
        int length = (int)Math.Clamp(end - range.Offset, 0, range.Length + Slack);
        (start, held.Count) = (range.Offset, 0);
        if (length > 0)
            file.Read(start, held.GetSpan(length)[..length]);
        held.Advance(length);
    }

    public override void Read(long offset, Span<byte> destination)
    {
        if (offset >= start && offset + destination.Length <= start + held.Count)
            held.Written.Slice((int)(offset - start), destination.Length).CopyTo(destination);
        else
            file.Read(offset, destination);
    }

    public override void Dispose()
    {
        held.Dispose();
        file.Dispose();
    }
}
