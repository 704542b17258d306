using System.Runtime.InteropServices;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Numbers, and texts of up to seven bytes such as alleles, each packed into a word. The top byte is a text's length.
/// </summary>
internal static class ShortValues
{
    private const int LengthBit = 56;

    public static bool AreAll(Cells cells)
    {
        int longest = 0;
        foreach (Extent extent in cells.Extents)
            longest |= extent.Length;
        return cells.Column.Width is 0 or sizeof(int) or sizeof(long) && longest < sizeof(ulong);
    }

    public static void Pack(Cells cells, Span<ulong> words)
    {
        if (cells.Column.Width == sizeof(long))
            cells.Values<ulong>().CopyTo(words);
        ReadOnlySpan<uint> halves = cells.Column.Width == sizeof(int) ? cells.Values<uint>() : [];
        for (int row = 0; row < halves.Length; row++)
            words[row] = halves[row];

        ReadOnlySpan<byte> data = cells.Data.Span;
        ReadOnlySpan<Extent> texts = cells.Extents;
        for (int row = 0; row < texts.Length; row++)
        {
            (int start, int length) = texts[row];
            if (!MemoryMarshal.TryRead(data[start..], out ulong word))
                word = PackedRuns.UpToEightBytes(data[start..]);
            words[row] = word & ((1UL << 8 * length) - 1) | (ulong)length << LengthBit;
        }
    }

    public static int LengthOf(ulong word, Column column) => column.Width > 0 ? column.Width : (int)(word >> LengthBit);

    public static ReadOnlySpan<byte> BytesOf(in ulong word, Column column) =>
        MemoryMarshal.AsBytes(new ReadOnlySpan<ulong>(in word))[..LengthOf(word, column)];
}
