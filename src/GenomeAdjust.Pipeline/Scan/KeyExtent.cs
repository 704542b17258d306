using System.Numerics;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Pipeline.Scan;

internal static class KeyExtent
{
    /// <summary>
    /// Missing keys are passed over. Without any others, the smallest is 1 and the largest that of 0.
    /// </summary>
    public static (double Smallest, double Largest) Of(ReadOnlySpan<double> keys)
    {
        Vector<double> low = Vector<double>.One;
        Vector<double> high = new(Key.Zero);
        int i = 0;
        for (; i + Vector<double>.Count <= keys.Length; i += Vector<double>.Count)
        {
            var v = new Vector<double>(keys[i..]);
            low = Vector.ConditionalSelect(Vector.LessThan(v, low), v, low);
            high = Vector.ConditionalSelect(Vector.GreaterThan(v, high), v, high);
        }
        double smallest = 1;
        double largest = Key.Zero;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            (smallest, largest) = (Math.Min(smallest, low[lane]), Math.Max(largest, high[lane]));
        for (; i < keys.Length; i++)
            (smallest, largest) = (double.MinNumber(smallest, keys[i]), double.MaxNumber(largest, keys[i]));
        return (smallest, largest);
    }

    /// <summary>The smallest key but that of 0, or 1.</summary>
    public static double SmallestAboveZero(ReadOnlySpan<double> keys)
    {
        double smallest = 1;
        foreach (double key in keys)
            smallest = key > Key.Zero && key < smallest ? key : smallest;
        return smallest;
    }
}
