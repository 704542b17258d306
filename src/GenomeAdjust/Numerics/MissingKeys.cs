using System.Numerics;
using System.Runtime.CompilerServices;

namespace GenomeAdjust.Numerics;

/// <summary>Finds the NaNs among keys.</summary>
internal static class MissingKeys
{
    public static int CountPresent(ReadOnlySpan<double> keys)
    {
        Vector<long> lanes = default;
        int i = 0;
        for (; i + Vector<double>.Count <= keys.Length; i += Vector<double>.Count)
            lanes -= Vector.Equals(new Vector<double>(keys[i..]), new Vector<double>(keys[i..]));
        int present = (int)Vector.Sum(lanes);
        for (; i < keys.Length; i++)
            present += double.IsNaN(keys[i]) ? 0 : 1;
        return present;
    }

    /// <summary>Sets a mark to 1 where its key is present, and to 0 where it is missing.</summary>
    public static void Mark(ReadOnlySpan<double> keys, Span<int> marks)
    {
        int width = Vector<double>.Count;
        int i = 0;
        for (; i + 2 * width <= keys.Length; i += 2 * width)
        {
            (Vector<double> first, Vector<double> second) = (new(keys[i..]), new(keys[(i + width)..]));
            (-Vector.Narrow(Vector.Equals(first, first), Vector.Equals(second, second))).CopyTo(marks[i..]);
        }
        for (; i < keys.Length; i++)
            marks[i] = double.IsNaN(keys[i]) ? 0 : 1;
    }

    /// <summary>All ones for a missing key, or else 0. A test for NaN would be compiled to a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Mask(double key)
    {
        long infinity = BitConverter.DoubleToInt64Bits(double.PositiveInfinity);
        return (int)(infinity - (BitConverter.DoubleToInt64Bits(key) & long.MaxValue) >> 63);
    }

    /// <summary>How many keys come before the first missing one.</summary>
    public static int CountBeforeFirst(ReadOnlySpan<double> keys)
    {
        int i = 0;
        while (
            i + Vector<double>.Count <= keys.Length
            && Vector.EqualsAll(new Vector<double>(keys[i..]), new Vector<double>(keys[i..]))
        )
            i += Vector<double>.Count;
        while (i < keys.Length && !double.IsNaN(keys[i]))
            i++;
        return i;
    }
}
