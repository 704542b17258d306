using System.Numerics;
using System.Runtime.InteropServices;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// A page holds only the values that are not null. These move them to their rows and back: in runs where nulls are
/// few, and otherwise one by one without a branch, which the processor could not guess.
/// </summary>
internal static class Nulls
{
    private const int LongRun = 32;

    /// <summary>The values come packed. From the end, each moves up to its row.</summary>
    public static void Spread<T>(Span<T> values, ReadOnlySpan<int> levels, int present, T forNull)
        where T : IBinaryInteger<T>
    {
        if (AreFew(levels, present))
        {
            SpreadRuns(values, levels, present, forNull);
            return;
        }
        for (int row = levels.Length - 1; row >= 0; row--)
        {
            int level = levels[row];
            T isPresent = T.CreateTruncating(-level);
            values[row] = (values[present -= level] & isPresent) | (forNull & ~isPresent);
        }
    }

    public static void SpreadRuns<T>(Span<T> values, ReadOnlySpan<int> levels, int present, T forNull)
    {
        for (int end = levels.Length; present < end;)
        {
            int gap = levels[..end].LastIndexOf(0);
            int run = end - gap - 1;
            values.Slice(present -= run, run).CopyTo(values[(gap + 1)..]);
            values[end = gap] = forNull;
        }
    }

    /// <summary>Fills <paramref name="packed"/> with the values whose level is 1.</summary>
    public static void Pack(ReadOnlySpan<byte> values, int width, ReadOnlySpan<int> levels, Span<byte> packed)
    {
        if (width is sizeof(int) or sizeof(long) && !AreFew(levels, packed.Length / width))
        {
            if (width == sizeof(int))
                Pack(MemoryMarshal.Cast<byte, int>(values), levels, MemoryMarshal.Cast<byte, int>(packed));
            else
                Pack(MemoryMarshal.Cast<byte, long>(values), levels, MemoryMarshal.Cast<byte, long>(packed));
            return;
        }
        for (int row = 0, run; row < levels.Length; row += run + 1)
        {
            run = levels[row..].IndexOf(0) is >= 0 and var length ? length : levels.Length - row;
            values.Slice(row * width, run * width).CopyTo(packed);
            packed = packed[(run * width)..];
        }
    }

    private static void Pack<T>(ReadOnlySpan<T> values, ReadOnlySpan<int> levels, Span<T> packed)
    {
        for (int row = 0, next = 0; next < packed.Length; next += levels[row++])
            packed[next] = values[row];
    }

    private static bool AreFew(ReadOnlySpan<int> levels, int present) =>
        levels.Length - present <= levels.Length / LongRun;
}
