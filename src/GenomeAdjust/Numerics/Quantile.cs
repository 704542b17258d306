namespace GenomeAdjust.Numerics;

/// <summary>Quantiles of R's type 7, with the same rounding.</summary>
internal static class Quantile
{
    /// <param name="probability">From 0 to 1.</param>
    /// <param name="count">How many values there are; at least one.</param>
    /// <param name="atRank">The value of a rank, counted from 1.</param>
    public static double Of(double probability, long count, Func<long, double> atRank)
    {
        double rank = 1 + (count - 1) * probability;
        double share = rank - Math.Floor(rank);
        double low = atRank((long)rank);
        double high = atRank((long)Math.Ceiling(rank));
        return high == low ? low : (1 - share) * low + share * high;
    }
}
