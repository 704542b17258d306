using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Compression;

/// <summary>Enters a BGZF file in the middle, where a block starts.</summary>
internal static class BgzfCuts
{
    private const int Block = Bgzf.LargestBlock;

    /// <summary>
    /// The cut after the first line end of the next block. It is null unless each line there has its quotes in pairs:
    /// otherwise a field may span lines, and a line's end need not be a row's.
    /// </summary>
    public static Cut? After(Source file, long offset)
    {
        byte[] bytes = file.Read(Math.Min(offset, file.Length), 2 * Block);
        for (int start = 0; start < Math.Min(Block, bytes.Length); start++)
        {
            if (TextOfBlock(bytes.AsSpan(start)) is not [_, ..] text)
                continue;
            int first = text.AsSpan().IndexOf((byte)'\n') + 1;
            ReadOnlySpan<byte> lines = text.AsSpan(first..(text.AsSpan().LastIndexOf((byte)'\n') + 1));
            foreach (Range line in lines.Split((byte)'\n'))
            {
                if (lines[line].Count((byte)'"') % 2 == 1)
                    return null;
            }
            return lines.IsEmpty ? null : new Cut(offset + start, first);
        }
        return null;
    }

    /// <summary>The text of a cut's block that lies before the cut.</summary>
    public static byte[] TextBefore(Source file, Cut cut) =>
        TextOfBlock(file.Read(cut.Position, Block))?[..cut.TextBytes]
        ?? throw TextStream.Damaged(file, TextCodec.Bgzf, cut.Position, new InvalidDataException());

    /// <summary>Null unless the bytes start with a block whose checksum holds.</summary>
    private static byte[]? TextOfBlock(ReadOnlySpan<byte> bytes)
    {
        if (Bgzf.FirstBlock(bytes) is not { Bytes: > 0 } block)
            return null;
        byte[] text = new byte[block.Text];
        return Bgzf.TryDecompress(bytes[..block.Bytes], text) ? text : null;
    }
}
