using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.LocalFdr;

/// <summary>
/// A penalized cubic spline through the points of a density, with the knots that R's <c>smooth.spline</c> takes for 512
/// points, and the penalty that generalized cross-validation prefers. The points lie at 0, 1, 2 and so on.
/// </summary>
internal sealed class DensitySpline
{
    private const int Points = ProbitDensity.Points;
    private const int Intervals = 118;
    private const int Order = 4;
    private const int Terms = Intervals + Order - 1;

    /// <summary>The first and the last stand four times.</summary>
    private static readonly double[] Knots =
    [
        .. Enumerable
            .Range(1 - Order, Terms + Order)
            .Select(knot => (double)(Math.Clamp(knot, 0, Intervals) * (Points - 1) / Intervals)),
    ];

    private static readonly Basis[] AtPoints = [.. Enumerable.Range(0, Points).Select(point => BasisAt(point))];

    /// <summary>From next to no smoothing, to more than any density needs.</summary>
    private static readonly Smoother[] Smoothers = MakeSmoothers(
        Enumerable.Range(-28, 37).Select(power => Math.Pow(2, power / 2.0))
    );

    private readonly double[] coefficients;

    public DensitySpline(double[] values)
    {
        double[] projections = new double[Terms];
        foreach ((Basis basis, double value) in AtPoints.Zip(values))
            basis.AddTo(projections, value);

        double[] Fit(Smoother smoother)
        {
            double[] fit = [.. projections];
            smoother.System.Solve(fit);
            return fit;
        }

        double CrossValidated(Smoother smoother)
        {
            double[] fit = Fit(smoother);
            double squares = 0;
            for (int point = 0; point < Points; point++)
            {
                double residual = values[point] - AtPoints[point].Times(fit);
                squares += residual * residual;
            }
            return squares / Math.Pow(1 - smoother.DegreesOfFreedom / Points, 2);
        }

        coefficients = Fit(Smoothers.MinBy(CrossValidated)!);
    }

    public double At(double place) => BasisAt(place).Times(coefficients);

    private static Basis BasisAt(double place) =>
        BasisAt(place, Math.Clamp(SortedKeys.CountAtMost(Knots, place) - Order, 0, Intervals - 1));

    /// <summary>The recurrence of Cox and de Boor, for the polynomials of one interval.</summary>
    private static Basis BasisAt(double place, int interval)
    {
        double[] values = [1, 0, 0, 0];
        for (int degree = 1, next = interval + Order; degree < Order; degree++)
        {
            double carried = 0;
            for (int i = 0; i < degree; i++)
            {
                (double left, double right) = (Knots[next + i - degree], Knots[next + i]);
                double share = values[i] / (right - left);
                values[i] = carried + (right - place) * share;
                carried = (place - left) * share;
            }
            values[degree] = carried;
        }
        return new(interval, values);
    }

    private static Smoother[] MakeSmoothers(IEnumerable<double> penalties)
    {
        double[,] closeness = Products(AtPoints);
        double[,] roughness = Products(Enumerable.Range(0, Intervals).SelectMany(Curvatures));
        return
        [
            .. from penalty in penalties
            let system = new BandedSystem(
                Terms,
                Order,
                (row, off) => closeness[row, off] + penalty * roughness[row, off]
            )
            select new Smoother(system, Enumerable.Range(0, Terms).Sum(term => Leverage(system, closeness, term))),
        ];
    }

    /// <summary>
    /// Second derivatives at the two nodes of Gauss's rule, scaled so that the sum of their products is the integral.
    /// The second difference of a cubic is its second derivative.
    /// </summary>
    private static IEnumerable<Basis> Curvatures(int interval)
    {
        double start = Knots[interval + Order - 1];
        double half = (Knots[interval + Order] - start) / 2;
        return from side in (int[])[-1, 1]
               let node = start + half + side * half / Math.Sqrt(3)
               let near = new[] { node - 1, node, node + 1 }.Select(place => BasisAt(place, interval).Values).ToArray()
               select new Basis(
                   interval,
                   [.. near[1].Select((middle, i) => (near[0][i] - 2 * middle + near[2][i]) * Math.Sqrt(half))]
               );
    }

    /// <summary>The sums of the products of the basis functions, by row and distance from the diagonal.</summary>
    private static double[,] Products(IEnumerable<Basis> all)
    {
        double[,] sums = new double[Terms, Order];
        foreach ((int first, double[] values) in all)
        {
            for (int i = 0; i < Order; i++)
            {
                for (int j = i; j < Order; j++)
                    sums[first + i, j - i] += values[i] * values[j];
            }
        }
        return sums;
    }

    /// <summary>One term of the trace of the matrix that turns values into fitted ones.</summary>
    private static double Leverage(BandedSystem system, double[,] closeness, int term)
    {
        double[] column = new double[Terms];
        for (int row = Math.Max(0, term - Order + 1); row < Math.Min(Terms, term + Order); row++)
            column[row] = closeness[Math.Min(row, term), Math.Abs(row - term)];
        system.Solve(column);
        return column[term];
    }

    private sealed record Smoother(BandedSystem System, double DegreesOfFreedom);

    /// <summary>The four basis functions that are not 0 at a place, from the first of them on.</summary>
    private readonly record struct Basis(int First, double[] Values)
    {
        public double Times(double[] terms) =>
            Values[0] * terms[First]
            + Values[1] * terms[First + 1]
            + Values[2] * terms[First + 2]
            + Values[3] * terms[First + 3];

        public void AddTo(double[] terms, double factor)
        {
            for (int i = 0; i < Order; i++)
                terms[First + i] += factor * Values[i];
        }
    }
}
