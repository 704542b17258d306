namespace GenomeAdjust.Tables.Compression;

/// <summary>
/// The .Z files of compress. Each code stands for a text: a byte, or an earlier code's text and one byte more. The
/// format has no checksum and no mark of its end.
/// </summary>
internal sealed class LzwStream : ForwardStream
{
    private const int NarrowestCode = 9;
    private const int WidestCode = 16;
    private const int Bytes = 256;

    /// <summary>
    /// Codes are stored in groups of eight. The rest of a group is skipped where their width changes.
    /// </summary>
    private const int GroupCodes = 8;

    private readonly Stream file;
    private readonly int widest;
    private readonly int? clearingCode;
    private readonly ushort[] earlierCode = new ushort[1 << WidestCode];
    private readonly byte[] lastByte = new byte[1 << WidestCode];
    private readonly byte[] group = new byte[WidestCode + sizeof(int)];

    /// <summary>
    /// The text of the last code is spelled from its end, so it is what lies from <see cref="unread"/> on.
    /// </summary>
    private readonly byte[] text = new byte[1 << WidestCode];
    private int unread = 1 << WidestCode;
    private int width = NarrowestCode;
    private int codesInGroup;
    private int codesTaken;
    private int known;
    private int previous = -1;
    private byte firstOfPrevious;

    public LzwStream(Stream file)
    {
        this.file = new BufferedStream(file);
        Span<byte> header = stackalloc byte[3];
        this.file.ReadExactly(header);
        widest = (header[2] & 0x1f) is >= NarrowestCode and <= WidestCode and var bits
            ? bits
            : throw new InvalidDataException();
        clearingCode = (header[2] & 0x80) != 0 ? Bytes : null;
        known = FirstFreeCode;
    }

    private int FirstFreeCode => clearingCode + 1 ?? Bytes;

    protected override int ReadSome(Span<byte> buffer)
    {
        int filled = 0;
        while (filled < buffer.Length && (unread < text.Length || SpellNext()))
        {
            int count = Math.Min(buffer.Length - filled, text.Length - unread);
            text.AsSpan(unread, count).CopyTo(buffer[filled..]);
            (unread, filled) = (unread + count, filled + count);
        }
        return filled;
    }

    private bool SpellNext()
    {
        int? next;
        while ((next = NextCode()) is not null && next == clearingCode)
            (width, known, previous, codesTaken) = (NarrowestCode, FirstFreeCode, -1, codesInGroup);
        if (next is not { } code)
            return false;
        if (code > known || (previous < 0 && code >= Bytes))
            throw new InvalidDataException();

        // The one code that may be used before it is known is the previous text with its own first byte.
        int rest = code;
        if (code == known)
            (text[--unread], rest) = (firstOfPrevious, previous);
        for (; rest >= Bytes; rest = earlierCode[rest])
            text[--unread] = lastByte[rest];
        text[--unread] = firstOfPrevious = (byte)rest;

        if (previous >= 0 && known < 1 << widest)
            (earlierCode[known], lastByte[known++]) = ((ushort)previous, firstOfPrevious);
        previous = code;
        if (known == 1 << width && width < widest)
            (width, codesTaken) = (width + 1, codesInGroup);
        return true;
    }

    private int? NextCode()
    {
        if (codesTaken == codesInGroup)
        {
            int bytes = file.ReadAtLeast(group.AsSpan(0, width), width, throwOnEndOfStream: false);
            (codesInGroup, codesTaken) = (GroupCodes * bytes / width, 0);
            if (codesInGroup == 0)
                return null;
        }
        (int at, int shift) = Math.DivRem(codesTaken++ * width, 8);
        return (System.Buffers.Binary.BinaryPrimitives.ReadInt32LittleEndian(group.AsSpan(at)) >> shift)
            & ((1 << width) - 1);
    }
}
