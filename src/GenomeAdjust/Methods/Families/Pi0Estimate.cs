namespace GenomeAdjust.Methods.Families;

/// <summary>Where the share of true null hypotheses comes from. By default it is the smoother's estimate.</summary>
/// <param name="Stated">A value in place of any estimate.</param>
/// <param name="Lambda">The one threshold at which it is estimated.</param>
/// <param name="Bootstrap">Whether the threshold with the least mean squared error is chosen.</param>
internal readonly record struct Pi0Rule(double? Stated = null, double? Lambda = null, bool Bootstrap = false);

/// <summary>
/// The share of true null hypotheses, from the share of p-values above thresholds, as R's qvalue finds it.
/// </summary>
internal static class Pi0Estimate
{
    public const int Thresholds = 19;

    private const double Spacing = 0.05;
    private const double LastThreshold = 0.95;
    private static readonly double[] Weights = SmoothingSpline.WeightsAtLastPoint(Thresholds, degreesOfFreedom: 3);

    /// <summary>0.05, 0.10 ... 0.95, rounded as R's <c>seq</c> rounds them: 0.15 is just below the third.</summary>
    public static double Threshold(int index) => Math.Min(Spacing + index * Spacing, LastThreshold);

    /// <summary>The estimate at one threshold, capped at 1, or NaN where no p-value reaches it.</summary>
    public static double AtThreshold(double threshold, long atLeast, long tests) =>
        atLeast > 0 ? Math.Min((double)atLeast / tests / (1 - threshold), 1) : double.NaN;

    /// <summary>
    /// The estimate with the least variance plus squared bias, where the bias is its distance from the 10% quantile of
    /// the estimates at all thresholds.
    /// </summary>
    public static double ByBootstrap(ReadOnlySpan<long> atLeast, long tests)
    {
        Span<double> shares = stackalloc double[Thresholds];
        for (int i = 0; i < Thresholds; i++)
            shares[i] = atLeast[i] / (tests * (1 - Threshold(i)));
        Span<double> sorted = [.. shares];
        sorted.Sort();

        // R's quantile of type 7 lies at the place 0.1 (19 - 1) = 1.8, counted from 0.
        double low = 0.2 * sorted[1] + 0.8 * sorted[2];
        (double Error, double Share) best = (double.PositiveInfinity, 1);
        for (int i = 0; i < Thresholds; i++)
        {
            double variance = atLeast[i] * (1 - (double)atLeast[i] / tests) / Math.Pow(tests * (1 - Threshold(i)), 2);
            (double, double) own = (variance + Math.Pow(shares[i] - low, 2), shares[i]);
            best = own.CompareTo(best) < 0 ? own : best;
        }
        return atLeast[^1] > 0 ? Math.Min(best.Share, 1) : double.NaN;
    }

    /// <summary>The smoother of Storey and Tibshirani 2003, capped at 1, or NaN where it gives no estimate.</summary>
    /// <param name="atLeast">For each threshold, how many p-values are at least that large.</param>
    /// <param name="tests">The size of the family.</param>
    public static double FromCounts(ReadOnlySpan<long> atLeast, long tests)
    {
        if (atLeast[Thresholds - 1] == 0)
            return double.NaN;

        double smoothed = 0;
        for (int i = 0; i < Thresholds; i++)
            smoothed += Weights[i] * atLeast[i] / (tests * (1 - Threshold(i)));
        return smoothed > 0 ? Math.Min(smoothed, 1) : double.NaN;
    }
}
