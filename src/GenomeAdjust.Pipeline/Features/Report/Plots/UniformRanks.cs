using GenomeAdjust.Numerics;

namespace GenomeAdjust.Pipeline.Features.Report.Plots;

internal readonly record struct Band(double Low, double High);

/// <summary>Where the r-th smallest of n independent uniform p-values lies. It follows Beta(r, n + 1 - r).</summary>
internal static class UniformRanks
{
    private const double Tail = 0.025;
    private const double TailInDeviations = 1.959963984540054;
    private const int LastSummedRank = 100;

    public static double Mean(long rank, long n) => rank / (n + 1.0);

    /// <summary>The central 95%.</summary>
    public static Band Interval(long rank, long n)
    {
        long fromTop = n - rank + 1;
        if (fromTop < rank)
        {
            (double low, double high) = Interval(fromTop, n);
            return new(1 - high, 1 - low);
        }
        if (rank <= LastSummedRank)
            return new(Quantile(rank, n, Tail), Quantile(rank, n, 1 - Tail));

        // Far from both ends, the log odds are close to normal.
        double a = rank - 0.5;
        double b = fromTop - 0.5;
        double spread = Math.Exp(TailInDeviations * Math.Sqrt(1 / a + 1 / b));
        return new(a / (a + b * spread), a / (a + b / spread));
    }

    private static double Quantile(long rank, long n, double probability)
    {
        double low = 0;
        double high = Math.Min(1, (2.0 * rank + 10) / n);
        for (int halving = 0; halving < 30; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = AtMost(middle, rank, n) < probability ? (middle, high) : (low, middle);
        }
        return high;
    }

    /// <summary>P(the r-th smallest ≤ x) = 1 - P(Binomial(n, x) &lt; r).</summary>
    private static double AtMost(double x, long rank, long n)
    {
        double term = Math.Exp(n * NearZero.LogP1(-x));
        double fewer = 0;
        for (int k = 0; k < rank; k++)
            (fewer, term) = (fewer + term, term * (n - k) / (k + 1) * x / (1 - x));
        return 1 - fewer;
    }
}
