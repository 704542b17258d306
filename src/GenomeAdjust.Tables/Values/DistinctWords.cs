using System.Runtime.CompilerServices;
using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Tables.Values;

/// <summary>
/// Numbers distinct values of up to eight bytes in the order in which they are met, several times as fast as
/// <see cref="DistinctValues"/>.
/// </summary>
internal sealed class DistinctWords : IDisposable
{
    private Scratch<ulong> words = Scratch.Of<ulong>(64);

    /// <summary>A bucket is 0, or a word's number plus 1. At most a quarter are filled.</summary>
    private Scratch<int> buckets = Empty(256);

    public int Count { get; private set; }

    public ReadOnlySpan<ulong> Words => words.Span[..Count];

    /// <summary>Gives each of some words its number.</summary>
    public void Add(ReadOnlySpan<ulong> some, Span<int> numbers)
    {
        Span<int> table = buckets.Span;
        Span<ulong> known = words.Span;
        for (int i = 0; i < some.Length; i++)
        {
            ref int bucket = ref Bucket(table, known, some[i]);
            if (bucket != 0)
            {
                numbers[i] = bucket - 1;
                continue;
            }
            known[numbers[i] = Count] = some[i];
            bucket = ++Count;
            if (Count == known.Length)
            {
                Grow();
                table = buckets.Span;
                known = words.Span;
            }
        }
    }

    public void Dispose()
    {
        words.Dispose();
        buckets.Dispose();
    }

    private static Scratch<int> Empty(int length)
    {
        Scratch<int> empty = Scratch.Of<int>(length);
        empty.Span.Clear();
        return empty;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int Bucket(Span<int> table, ReadOnlySpan<ulong> words, ulong word)
    {
        // Round doubles differ only in their high bits, and small integers in their low ones.
        int at = (int)((word ^ word >> 32) * 0x9e3779b97f4a7c15 >> 40) & (table.Length - 1);
        while (table[at] != 0 && words[table[at] - 1] != word)
            at = (at + 1) & (table.Length - 1);
        return ref table[at];
    }

    private void Grow()
    {
        using Scratch<ulong> old = words;
        words = Scratch.Of<ulong>(4 * old.Length);
        old.Span.CopyTo(words.Span);
        buckets.Dispose();
        Span<int> table = (buckets = Empty(4 * words.Length)).Span;
        ReadOnlySpan<ulong> known = Words;
        for (int number = 0; number < known.Length; number++)
            Bucket(table, known, known[number]) = number + 1;
    }
}
