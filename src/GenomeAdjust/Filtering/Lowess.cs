namespace GenomeAdjust.Filtering;

/// <summary>
/// Cleveland's robust locally weighted regression (1979), with the settings and safeguards of R's <c>lowess</c>.
/// </summary>
internal static class Lowess
{
    private const int RobustRefits = 3;

    /// <summary>The fitted value at each of the ascending <paramref name="x"/>, from its nearest neighbours.</summary>
    public static double[] Fit(double[] x, double[] y, int neighbours)
    {
        double[] robustness = [.. x.Select(_ => 1.0)];
        for (int refit = 0; ; refit++)
        {
            double[] fitted = [.. x.Select((_, point) => FitAt(point, x, y, robustness, neighbours))];
            double[] residuals = [.. y.Zip(fitted, (value, fit) => Math.Abs(value - fit))];
            double[] sorted = [.. residuals.Order()];
            double sixMedians = 3 * (sorted[(x.Length - 1) / 2] + sorted[x.Length / 2]);
            if (refit == RobustRefits || sixMedians <= 1e-7 * residuals.Average())
                return fitted;
            robustness = [.. residuals.Select(residual => Weight(residual, sixMedians, power: 2))];
        }
    }

    private static double FitAt(int point, double[] x, double[] y, double[] robustness, int neighbours)
    {
        int first = 0;
        while (first + neighbours < x.Length && x[point] - x[first] > x[first + neighbours] - x[point])
            first++;
        double radius = Math.Max(x[point] - x[first], x[first + neighbours - 1] - x[point]);

        Span<double> weights = stackalloc double[neighbours];
        double total = 0;
        for (int i = 0; i < neighbours; i++)
            total += weights[i] = Weight(Math.Abs(x[first + i] - x[point]), radius, power: 3) * robustness[first + i];
        if (total <= 0)
            return y[point];

        double centre = 0;
        for (int i = 0; i < neighbours; i++)
            centre += (weights[i] /= total) * x[first + i];
        double variance = 0;
        for (int i = 0; i < neighbours; i++)
            variance += weights[i] * (x[first + i] - centre) * (x[first + i] - centre);

        // Where the weight lies on nearly one x, the line would be arbitrary, and the weighted mean is taken.
        double tilt = Math.Sqrt(variance) > 0.001 * (x[^1] - x[0]) ? (x[point] - centre) / variance : 0;
        double fitted = 0;
        for (int i = 0; i < neighbours; i++)
            fitted += weights[i] * (tilt * (x[first + i] - centre) + 1) * y[first + i];
        return fitted;
    }

    /// <summary>The bisquare for the power 2, and the tricube for 3.</summary>
    private static double Weight(double distance, double radius, int power)
    {
        double Raised(double value) => power == 2 ? value * value : value * value * value;
        return distance <= 0.001 * radius ? 1
            : distance <= 0.999 * radius ? Raised(1 - Raised(distance / radius))
            : 0;
    }
}
