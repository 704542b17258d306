using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.Families;

/// <summary>
/// Simultaneous lower bounds on the number of true discoveries (Goeman, Meijer, Krebs and Solari 2019).
/// </summary>
internal static class TrueDiscoveries
{
    /// <summary>
    /// Hommel's j, as far as this slice decides it. A p-value with d larger ones rejects the set of the m largest
    /// where m p / (m - d) ≤ alpha, which holds from m = alpha d / (alpha - p) on.
    /// </summary>
    public static long LargestUnrejectedSet(in Slice slice, double alpha)
    {
        double least = slice.Tests + 1;
        for (int i = slice.Keys.CountAtMost(alpha) - 1; i >= 0; i--)
        {
            double p = Key.ToP(slice.Keys[i]);
            double d = slice.Tests - slice.Rank(i);
            bool Rejects(double m) => m > d && m / (m - d) * p <= alpha;
            if (!Rejects(least - 1))
                continue;
            double m = d == 0 ? 1 : Math.Clamp(Math.Floor(alpha * d / (alpha - p)) - 1, d + 1, least - 1);
            while (!Rejects(m))
                m++;
            least = m;
        }
        return (long)least - 1;
    }

    /// <summary>
    /// max over u of 1 - u + #(c p ≤ u alpha), as far as this slice of a set decides it, where c is j for Simes' test
    /// and j H(j) for the robust one.
    /// </summary>
    public static long InSet(in Slice slice, double multiplier, double alpha)
    {
        long most = 0;
        for (int i = 0; i < slice.Keys.Length; i++)
        {
            double scaled = multiplier * Key.ToP(slice.Keys[i]);
            double u = Math.Max(1, Math.Ceiling(scaled / alpha) - 1);
            if (u > slice.Rank(slice.Keys.Length))
                break;
            while (scaled > u * alpha)
                u++;
            most = Math.Max(most, 1 - (long)u + slice.Rank(i));
        }
        return most;
    }

    public static double RobustMultiplier(double largestSet) => largestSet * Harmonic.Number((long)largestSet);
}
