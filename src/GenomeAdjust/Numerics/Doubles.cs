using System.Numerics;
using System.Runtime.InteropServices;

namespace GenomeAdjust.Numerics;

/// <summary>What a span's own methods do with vectors only for integers.</summary>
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

    /// <summary>-0 would sort apart from 0.</summary>
    public static void DropSignOfZero(Span<double> values) =>
        MemoryMarshal.Cast<double, long>(values).Replace(BitConverter.DoubleToInt64Bits(-0.0), 0);
}
