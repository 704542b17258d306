using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.Families;

internal static class GenomicControl
{
    /// <summary>Divides the chi-square of each key by lambda. Lambda below 1 changes nothing.</summary>
    public static void Deflate(Span<double> keys, double lambda)
    {
        if (!(lambda > 1))
            return;

        // The two conversions have a loop each, so that the processor can overlap the work on neighbouring keys.
        foreach (ref double key in keys)
            key = double.IsNaN(key) ? key : ChiSquare.FromKey(key) / lambda;
        foreach (ref double key in keys)
            key = double.IsNaN(key) ? key : ChiSquare.ToKey(key);
    }
}
