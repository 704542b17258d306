using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.LocalFdr;

/// <summary>
/// The density of a family's probits as R 4.2's <c>density(x, adjust = 1.5)</c> estimates it: a Gaussian kernel over
/// linearly binned values, given at 512 points.
/// </summary>
internal sealed class ProbitDensity
{
    public const int Points = 512;

    private readonly double[] values = new double[Points];
    private readonly double from;
    private readonly double step;
    private readonly DensitySpline spline;

    /// <param name="cells">In ascending order, with at least two p-values.</param>
    public ProbitDensity(IReadOnlyList<ProbitCell> cells)
    {
        long count = cells.Sum(cell => cell.Count);
        double bandwidth = 1.5 * 0.9 * Spread(cells, count) * Math.Pow(count, -0.2);
        from = ProbitCell.Probit(cells[0].Least) - 3 * bandwidth;
        step = (ProbitCell.Probit(cells[^1].Largest) + 3 * bandwidth - from) / (Points - 1);

        // The bins reach four bandwidths further on either side.
        double firstBin = from - 4 * bandwidth;
        double binWidth = step + 8 * bandwidth / (Points - 1);
        double[] mass = new double[Points];
        foreach (ProbitCell cell in cells)
        {
            double place = (cell.Mean - firstBin) / binWidth;
            double upper = place - (int)place;
            mass[(int)place] += (1 - upper) * cell.Count / count;
            mass[(int)place + 1] += upper * cell.Count / count;
        }

        // R spaces the kernel's 1,024 points over twice the range, which makes them slightly closer than the bins.
        double[] smooth = Convolved(mass, binWidth * (2 * Points - 2) / (2 * Points - 1), bandwidth);
        for (int point = 0; point < Points; point++)
            values[point] = Between(smooth, (from + point * step - firstBin) / binWidth);
        spline = new DensitySpline(values);
    }

    /// <summary>Along straight lines between the points.</summary>
    public double Interpolated(double probit) => Between(values, (probit - from) / step);

    /// <summary>Along the spline that R's qvalue fits to the points. It can be negative.</summary>
    public double Smoothed(double probit) => spline.At((probit - from) / step);

    /// <summary>min(sd, IQR / 1.34), or where that is 0, the first of sd, |x| and 1 that is not.</summary>
    private static double Spread(IReadOnlyList<ProbitCell> cells, long count)
    {
        double AtRank(long rank)
        {
            int index = 0;
            while (rank > cells[index].Count)
                rank -= cells[index++].Count;
            (_, long held, _, double least, double largest) = cells[index];
            return ProbitCell.Probit(least + (largest - least) * (rank - 1) / Math.Max(1, held - 1));
        }

        double mean = cells.Sum(cell => cell.Mean * cell.Count) / count;
        double squares = cells.Count == 1 ? 0 : cells.Sum(cell => Math.Pow(cell.Mean - mean, 2) * cell.Count);
        double deviation = Math.Sqrt(squares / (count - 1));
        double quartiles = Quantile.Of(0.75, count, AtRank) - Quantile.Of(0.25, count, AtRank);
        double[] choices = [Math.Min(deviation, quartiles / 1.34), deviation, Math.Abs(mean), 1];
        return choices.First(choice => choice > 0);
    }

    private static double[] Convolved(double[] mass, double spacing, double bandwidth)
    {
        // Nine bandwidths away, the kernel is below 1e-17 of its peak.
        int reach = (int)Math.Min(Points - 1, 9 * bandwidth / spacing + 1);
        double[] kernel =
        [
            .. Enumerable.Range(0, reach + 1).Select(bins => Normal.Density(bins * spacing / bandwidth) / bandwidth),
        ];
        double[] smooth = new double[Points];
        for (int bin = 0; bin < Points; bin++)
        {
            for (
                int near = Math.Max(0, bin - reach);
                mass[bin] > 0 && near <= Math.Min(Points - 1, bin + reach);
                near++
            )
                smooth[near] += mass[bin] * kernel[Math.Abs(near - bin)];
        }
        return smooth;
    }

    private static double Between(double[] points, double place)
    {
        int below = Math.Clamp((int)place, 0, Points - 2);
        return points[below] + (points[below + 1] - points[below]) * (place - below);
    }
}
