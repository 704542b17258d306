using System.Runtime.CompilerServices;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text;

/// <summary>
/// Follows the quotes of text that starts at a line, a block at a time. Nearly all writers keep them tidy: a quote
/// starts or ends a field or is doubled, and no line ends between two. Then a byte is quoted where an odd number of
/// quotes come before it. Any other text is left to <see cref="QuotedFields"/>.
/// </summary>
internal struct TidyQuotes()
{
    // What the last byte of the block before was. The first is all ones where it was quoted.
    private ulong wasInside;
    private ulong afterEdge = 1;
    private ulong afterClosing;
    private ulong afterBackslash;

    private ulong faults;

    public readonly bool AreTidy => faults == 0;

    /// <summary>The text must end with a line end.</summary>
    public static bool AreIn(ReadOnlySpan<byte> text, Dialect dialect)
    {
        Span<byte> last = stackalloc byte[ByteMasks.Block];
        ByteMasks.CopyLast(text, last);
        var quotes = new TidyQuotes();
        byte separator = dialect.Separator;
        for (int at = 0; at < text.Length; at += ByteMasks.Block)
        {
            ReadOnlySpan<byte> block = at + ByteMasks.Block <= text.Length ? text.Slice(at, ByteMasks.Block) : last;
            ulong lineEnds = ByteMasks.LineEnds(block);
            quotes.Inside(block, lineEnds | Separators(block, separator), lineEnds);
        }
        return quotes.AreTidy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Separators(ReadOnlySpan<byte> block, byte separator) =>
        ByteMasks.Where(block, separator) | (separator == Dialect.Blanks ? ByteMasks.Where(block, Dialect.Tab) : 0);

    /// <summary>The quoted bytes of the next block, given those that would end a field or a line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Inside(ReadOnlySpan<byte> block, ulong fieldEnds, ulong lineEnds)
    {
        ulong quotes = ByteMasks.Where(block, Dialect.Quote);
        ulong backslashes = ByteMasks.Where(block, (byte)'\\');
        ulong inside = Parities(quotes) ^ wasInside;
        ulong closing = quotes & ~inside;
        ulong edges = fieldEnds | quotes;
        faults |=
            (quotes & inside & ~(edges << 1 | afterEdge))
            | ((closing << 1 | afterClosing) & ~edges)
            | (quotes & (backslashes << 1 | afterBackslash))
            | (lineEnds & inside);
        wasInside = (ulong)((long)inside >> 63);
        (afterEdge, afterClosing, afterBackslash) = (edges >> 63, closing >> 63, backslashes >> 63);
        return inside;
    }

    /// <summary>Each bit becomes the parity of those up to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Parities(ulong bits)
    {
        bits ^= bits << 1;
        bits ^= bits << 2;
        bits ^= bits << 4;
        bits ^= bits << 8;
        bits ^= bits << 16;
        return bits ^ bits << 32;
    }
}
