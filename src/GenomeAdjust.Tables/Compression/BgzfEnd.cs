using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Compression;

/// <summary>Cut between two blocks, a BGZF file is still sound gzip. Only the empty block at its end tells.</summary>
internal static class BgzfEnd
{
    private const int Block = Bgzf.LargestBlock;

    /// <summary>False where other gzip data follow the blocks: their own checksums then tell.</summary>
    public static bool IsCutShort(Source file)
    {
        if (file.Read(Math.Max(0, file.Length - Bgzf.End.Length), Bgzf.End.Length).AsSpan().SequenceEqual(Bgzf.End))
            return false;
        long start = Math.Max(0, LengthWithoutPadding(file) - Block);
        ReadOnlySpan<byte> tail = file.Read(start, 2 * Block);
        for (int at = tail.Length; (at = tail[..at].LastIndexOf(Bgzf.End[..4])) >= 0;)
        {
            if (Bgzf.StartsBlock(tail[at..]))
                return Bgzf.FirstBlock(tail[at..]) is var last
                    && (last.Bytes == 0 || (last.Text > 0 && !tail[(at + last.Bytes)..].ContainsAnyExcept((byte)0)));
        }
        return false;
    }

    private static long LengthWithoutPadding(Source file)
    {
        for (long end = file.Length; end > 0; end -= Block)
        {
            long start = Math.Max(0, end - Block);
            if (file.Read(start, (int)(end - start)).AsSpan().LastIndexOfAnyExcept((byte)0) is >= 0 and var last)
                return start + last + 1;
        }
        return 0;
    }
}
