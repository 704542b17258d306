namespace GenomeAdjust.Methods.Families;

/// <summary>The share of true null hypotheses, by the smoother of Storey and Tibshirani 2003.</summary>
internal static class Pi0Estimate
{
    public const int Thresholds = 19;

    private const double Spacing = 0.05;
    private const double LastThreshold = 0.95;
    private static readonly double[] Weights = SmoothingSpline.WeightsAtLastPoint(Thresholds, degreesOfFreedom: 3);

    /// <summary>0.05, 0.10 ... 0.95, rounded as R's <c>seq</c> rounds them: 0.15 is just below the third.</summary>
    public static double Threshold(int index) => Math.Min(Spacing + index * Spacing, LastThreshold);

    /// <summary>The estimate, capped at 1, or NaN where there is none.</summary>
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
