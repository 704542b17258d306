using System.Runtime.CompilerServices;

namespace GenomeAdjust.Numerics;

/// <summary>The polynomial that agrees with a smooth function at the Chebyshev nodes of a short interval.</summary>
internal static class PolynomialPiece
{
    public const int Terms = 12;

    /// <summary>The coefficients, lowest power first, in a variable that runs from -1 to 1 over the interval.</summary>
    public static double[] Fit(Func<double, double> function, double from, double to)
    {
        Span<double> nodes = stackalloc double[Terms];
        var coefficients = new double[Terms];
        for (int i = 0; i < Terms; i++)
        {
            nodes[i] = double.CosPi((i + 0.5) / Terms);
            coefficients[i] = function(from + (to - from) * (1 + nodes[i]) / 2);
        }

        // Björck and Pereyra 1970: take Newton's divided differences, then multiply his form out.
        for (int order = 1; order < Terms; order++)
        {
            for (int i = Terms - 1; i >= order; i--)
                coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - order]);
        }
        for (int order = Terms - 2; order >= 0; order--)
        {
            for (int i = order; i < Terms - 1; i++)
                coefficients[i] -= nodes[order] * coefficients[i + 1];
        }
        return coefficients;
    }

    /// <summary>
    /// Estrin's scheme evaluates the terms in three groups, which the processor can work on at the same time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Evaluate(double[] c, double t)
    {
        double t2 = t * t;
        double t4 = t2 * t2;
        double high = c[8] + c[9] * t + (c[10] + c[11] * t) * t2;
        double middle = c[4] + c[5] * t + (c[6] + c[7] * t) * t2;
        double low = c[1] * t + (c[2] + c[3] * t) * t2;
        return c[0] + (low + (middle + high * t4) * t4);
    }
}
