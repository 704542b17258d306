using System.Runtime.CompilerServices;

namespace GenomeAdjust.Numerics;

/// <summary>
/// A p-value of any size in the 8 bytes of a double. A positive key is the p-value itself. Below the normal range of
/// a double the key is log10 p, which is negative, so keys compare as their p-values do. Zero is -∞; missing is NaN.
/// </summary>
internal static class Key
{
    public const double Zero = double.NegativeInfinity;
    public const double SmallestPlain = 2.2250738585072014e-308;
    private const double Ln10 = 2.302585092994046;
    private const double Log10OfSmallestPlain = -307.6526555685888;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double FromP(double p) => p < SmallestPlain ? (p == 0 ? Zero : Math.Log10(p)) : p;

    public static double FromLog10(double log10) =>
        log10 <= Log10OfSmallestPlain ? log10 : Math.Max(double.Exp10(log10), SmallestPlain);

    public static double FromLn(double ln) => ln > -700 ? Math.Exp(ln) : FromLog10(ln / Ln10);

    public static double ToLn(double key) => key < 0 ? key * Ln10 : Math.Log(key);

    /// <summary>The nearest double, which is 0 for a p-value below 5e-324.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ToP(double key) => key < 0 ? (key < -324 ? 0 : double.Exp10(key)) : key;

    public static double ToLog10(double key) => key < 0 ? key : Math.Log10(key);

    /// <summary>The key of p × <paramref name="factor"/>, for a positive factor. It is not capped at 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Times(double key, double factor)
    {
        double product = key * factor;
        if (product >= SmallestPlain)
            return product;
        return key == Zero ? Zero : FromLog10(ToLog10(key) + Math.Log10(factor));
    }

    /// <summary>The key of p / <paramref name="divisor"/>, for a positive divisor. It is not capped at 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Over(double key, double divisor)
    {
        double quotient = key / divisor;
        return quotient >= SmallestPlain ? quotient : FromLog10(ToLog10(key) - Math.Log10(divisor));
    }

    /// <summary>The quotient of two p-values as a plain number.</summary>
    public static double Ratio(double numerator, double denominator) =>
        numerator > 0 && denominator > 0
            ? numerator / denominator
            : double.Exp10(ToLog10(numerator) - ToLog10(denominator));

    /// <summary>An integer that sorts as the key does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Ordinal(double key)
    {
        long bits = BitConverter.DoubleToInt64Bits(key);
        return (ulong)(bits ^ ((bits >> 63) | long.MinValue));
    }
}
