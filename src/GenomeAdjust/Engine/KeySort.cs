using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Engine;

/// <summary>
/// A stable sort for the keys of one range. They share their leading bits and are nearly uniform in the next twenty
/// or so, so two radix passes over just those put almost every key in place. The few that still collide, or a
/// cluster in skewed input, are sorted the same way on the bits that follow.
/// </summary>
internal static class KeySort
{
    public const int InsertionUpTo = 32;
    public const int ThreePassesFrom = 1 << 18;

    /// <summary>Afterwards <c>sorted[i] == keys[order[i]]</c>.</summary>
    public static void Sort(ReadOnlySpan<double> keys, Span<double> sorted, Span<int> order)
    {
        if (keys.Length <= InsertionUpTo)
        {
            for (int i = 0; i < keys.Length; i++)
                (sorted[i], order[i]) = (keys[i], i);
            Insert(sorted[..keys.Length], order);
            return;
        }

        (ulong least, ulong largest) = Extent(keys);
        int passes = keys.Length < ThreePassesFrom ? 2 : 3;
        int digitBits = passes == 3 ? 10 : Math.Min(BitOperations.Log2((uint)keys.Length) + 1, 11);
        int shift = Math.Max(0, 64 - BitOperations.LeadingZeroCount(largest - least) - passes * digitBits);

        // An item is a key's leading bits above its index.
        using Scratch<ulong> first = Scratch.Of<ulong>(keys.Length);
        using Scratch<ulong> second = Scratch.Of<ulong>(keys.Length);
        Span<ulong> items = first.Span;
        Span<ulong> spare = second.Span;
        for (int i = 0; i < keys.Length; i++)
            items[i] = (Key.Ordinal(keys[i]) - least) >> shift << 32 | (uint)i;
        for (int bit = 0; bit < passes * digitBits && (largest - least) >> shift >> bit != 0; bit += digitBits)
        {
            Distribute(items, spare, 32 + bit, digitBits);
            Span<ulong> filled = spare;
            spare = items;
            items = filled;
        }
        Gather(keys, items, sorted, order);
        if (shift > 0)
            SortCollisions(items, sorted, order);
    }

    private static (ulong Least, ulong Largest) Extent(ReadOnlySpan<double> keys)
    {
        Vector<double> low = new(keys[^Vector<double>.Count..]);
        Vector<double> high = low;
        for (int i = 0; i + Vector<double>.Count <= keys.Length; i += Vector<double>.Count)
        {
            var v = new Vector<double>(keys[i..]);
            low = Vector.MinNative(low, v);
            high = Vector.MaxNative(high, v);
        }
        double least = low[0];
        double largest = high[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
            (least, largest) = (Math.Min(least, low[lane]), Math.Max(largest, high[lane]));
        return (Key.Ordinal(least), Key.Ordinal(largest));
    }

    [SkipLocalsInit]
    private static unsafe void Distribute(ReadOnlySpan<ulong> items, Span<ulong> destination, int shift, int bits)
    {
        // The counters are not bounds-checked: the mask keeps every digit among them, and they fit the stack.
        Debug.Assert(bits is >= 0 and <= 12 && destination.Length >= items.Length);
        int digits = 1 << bits;
        ulong mask = (ulong)digits - 1;
        int* next = stackalloc int[digits];
        new Span<int>(next, digits).Clear();
        foreach (ulong item in items)
            next[item >> shift & mask]++;
        for (int digit = 0, start = 0; digit < digits; digit++)
            (next[digit], start) = (start, start + next[digit]);
        foreach (ulong item in items)
            destination[next[item >> shift & mask]++] = item;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Gather(
        ReadOnlySpan<double> keys,
        ReadOnlySpan<ulong> items,
        Span<double> sorted,
        Span<int> order
    )
    {
        for (int i = 0; i < items.Length; i++)
        {
            int index = (int)items[i];
            sorted[i] = keys[index];
            order[i] = index;
        }
    }

    private static void SortCollisions(ReadOnlySpan<ulong> items, Span<double> sorted, Span<int> order)
    {
        for (int i = 1; i < items.Length; i++)
        {
            if (sorted[i - 1] <= sorted[i])
                continue;
            int start = i - 1;
            int end = i + 1;
            while (start > 0 && items[start - 1] >> 32 == items[i] >> 32)
                start--;
            while (end < items.Length && items[end] >> 32 == items[i] >> 32)
                end++;
            SortInPlace(sorted[start..end], order[start..end]);
            i = end;
        }
    }

    /// <summary>Sorts the keys, and moves <paramref name="carried"/> with them.</summary>
    public static void SortInPlace(Span<double> keys, Span<int> carried)
    {
        if (keys.Length <= InsertionUpTo)
        {
            Insert(keys, carried);
            return;
        }
        using Scratch<double> sorted = Scratch.Of<double>(keys.Length);
        using Scratch<int> order = Scratch.Of<int>(keys.Length);
        Sort(keys, sorted.Span, order.Span);
        foreach (ref int index in order.Span)
            index = carried[index];
        sorted.Span.CopyTo(keys);
        order.Span.CopyTo(carried);
    }

    private static void Insert(Span<double> keys, Span<int> carried)
    {
        for (int i = 1; i < keys.Length; i++)
        {
            double key = keys[i];
            int with = carried[i];
            int to = i;
            for (; to > 0 && keys[to - 1] > key; to--)
                (keys[to], carried[to]) = (keys[to - 1], carried[to - 1]);
            (keys[to], carried[to]) = (key, with);
        }
    }
}
