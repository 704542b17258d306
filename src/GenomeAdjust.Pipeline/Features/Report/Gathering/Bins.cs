using System.Runtime.CompilerServices;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>
/// Bins of p-values, numbered from p = 1 down to p = 0, each at most 0.4% of its depth 1 - log2 p wide. The bits of a
/// double rise almost as its logarithm does, so both the depth and its bin are read from bits.
/// </summary>
internal static class Bins
{
    public const int PerDoubling = 1 << KeptBits;
    public const int Count = 20 * PerDoubling;
    private const int KeptBits = 8;
    private const int FractionBits = 52;
    private const long BitsOfOne = 1023L << FractionBits;
    private const double Log2Of10 = 3.321928094887362;
    private const double BitsPerDoubling = 1L << FractionBits;
    private const double DeepestPlain = 1023;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double key)
    {
        if (key > 0)
            return OfDepth(1 + (BitsOfOne - BitConverter.DoubleToInt64Bits(key)) * (1 / BitsPerDoubling));
        return key == Key.Zero ? Count - 1 : Math.Min(OfDepth(1 - key * Log2Of10), Count - 2);
    }

    /// <summary>The key at which a bin starts.</summary>
    public static double Largest(int bin)
    {
        double depth = BitConverter.Int64BitsToDouble(BitsOfOne + ((long)bin << (FractionBits - KeptBits)));
        return depth > DeepestPlain
            ? (1 - depth) / Log2Of10
            : BitConverter.Int64BitsToDouble(BitsOfOne - (long)((depth - 1) * BitsPerDoubling));
    }

    private static int OfDepth(double depth) =>
        (int)((BitConverter.DoubleToInt64Bits(depth) - BitsOfOne) >> (FractionBits - KeptBits));
}
