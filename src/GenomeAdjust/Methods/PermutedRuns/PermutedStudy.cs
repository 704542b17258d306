using GenomeAdjust.Engine;
using GenomeAdjust.Foreign;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.PermutedRuns;

/// <summary>The permuted runs of a library call.</summary>
internal static class PermutedStudy
{
    /// <summary>Checks the runs against the real p-values, and returns the method.</summary>
    public static Procedure For(ReadOnlySpan<double> p, ReadOnlySpan<double> permuted, long runs, PValueScale scale)
    {
        if (runs < 1)
            throw new ArgumentException("The number of permuted runs must be at least 1.", nameof(runs));
        double[] real = PinnedInput.ToKeys(p, nameof(p), scale);
        double[] keys = Array.FindAll(PinnedInput.ToKeys(permuted, nameof(permuted), scale), key => !double.IsNaN(key));
        KeySort.SortInPlace(keys, new int[keys.Length]);
        var reach = Reach.Of(keys);
        static Func<double, long> Above(double[] all) => limit => all.Count(key => key > limit);
        var whole = Reach.Of(real);
        if (reach.FallsShortOf(whole) && reach.IsSurelyCut(whole, reach.ChanceUncut(whole, Above(real), Above(keys))))
            throw new ArgumentException(
                $"The permuted p-values end at {Key.ToP(reach.Largest):G3}, and many real ones lie above that. Cut "
                    + "both at the same p, or the false discoveries are undercounted.",
                nameof(permuted)
            ).Blaming("null");
        var sorted = SortedFamily.Of(keys);
        return new PermutationFdr(_ => sorted, runs);
    }
}
