using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GenomeAdjust.Numerics;

/// <summary>Searches of doubles. A span's own methods use vectors only for integers.</summary>
internal static class Doubles
{
    /// <summary>Nothing equals NaN.</summary>
    public static int Count(ReadOnlySpan<double> values, double wanted)
    {
        Vector<long> lanes = default;
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (Vector<double> some in vectors)
            lanes -= Vector.Equals(some, new(wanted));
        int count = (int)Vector.Sum(lanes);
        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
            count += value == wanted ? 1 : 0;
        return count;
    }

    /// <summary>Lists the places of the values up to a limit, and returns how many they are.</summary>
    public static int FindUpTo(ReadOnlySpan<double> values, double limit, Span<int> places)
    {
        const int Block = 64;
        int count = 0;
        int start = 0;
        for (; start + Block <= values.Length; start += Block)
        {
            ulong found = 0;
            ReadOnlySpan<Vector128<double>> pairs = MemoryMarshal.Cast<double, Vector128<double>>(
                values.Slice(start, Block)
            );
            for (int pair = pairs.Length - 1; pair >= 0; pair--)
                found =
                    found << 2
                    | Vector128.LessThanOrEqual(pairs[pair], Vector128.Create(limit)).ExtractMostSignificantBits();
            for (; found != 0; found &= found - 1)
                places[count++] = start + BitOperations.TrailingZeroCount(found);
        }
        for (; start < values.Length; start++)
        {
            if (values[start] <= limit)
                places[count++] = start;
        }
        return count;
    }

    /// <summary>Makes NaN of the values from a limit on.</summary>
    public static void KeepBelow(Span<double> values, double limit)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref Vector<double> some in vectors)
            some = Vector.ConditionalSelect(Vector.LessThan(some, new(limit)), some, new(double.NaN));
        foreach (ref double value in values[(vectors.Length * Vector<double>.Count)..])
            value = value < limit ? value : double.NaN;
    }

    public static void Widen(ReadOnlySpan<float> floats, Span<double> values)
    {
        int row = 0;
        for (; row + Vector<float>.Count <= floats.Length; row += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(floats[row..]), out Vector<double> low, out Vector<double> high);
            low.CopyTo(values[row..]);
            high.CopyTo(values[(row + Vector<double>.Count)..]);
        }
        for (; row < floats.Length; row++)
            values[row] = floats[row];
    }

    /// <summary>The first place from some on whose value is NaN or outside a range; or else the length.</summary>
    public static int NextOutside(ReadOnlySpan<double> values, int from, double least, double most)
    {
        int row = from;
        for (; row + Vector<double>.Count <= values.Length; row += Vector<double>.Count)
        {
            var some = new Vector<double>(values[row..]);
            if (!Vector.GreaterThanOrEqualAll(some, new(least)) || !Vector.LessThanOrEqualAll(some, new(most)))
                break;
        }
        while (row < values.Length && values[row] >= least && values[row] <= most)
            row++;
        return row;
    }

    /// <summary>-0 would sort apart from 0.</summary>
    public static void DropSignOfZero(Span<double> values) =>
        MemoryMarshal.Cast<double, long>(values).Replace(BitConverter.DoubleToInt64Bits(-0.0), 0);
}
