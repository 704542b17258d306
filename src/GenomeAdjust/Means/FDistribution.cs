using GenomeAdjust.Numerics;

namespace GenomeAdjust.Means;

/// <summary>The upper tail of F on whole degrees of freedom, accurate however far out. t² is F on 1 and ν.</summary>
internal static class FDistribution
{
    private static readonly double[] SmallStirlingErrors =
    [
        0,
        .. Enumerable.Range(1, 31).Select(df => Beta.StirlingError(df / 2.0)),
    ];

    /// <summary>The incomplete beta function I_x(ν/2, d/2) at x = ν / (ν + d f).</summary>
    public static double UpperTail(double f, int numeratorDf, double errorDf)
    {
        if (f == 0)
            return 1;
        double a = errorDf / 2;
        double b = numeratorDf / 2.0;
        double total = a + b * f;
        if (!double.IsFinite(total))
            return double.IsNaN(f) ? f : 0;
        double x = a / total;
        double y = b * f / total;

        // x^a y^b / B(a, b), with Stirling's formula put in so that the large terms cancel before any rounding.
        double stirling = StirlingError(errorDf + numeratorDf) - StirlingError(errorDf) - StirlingError(numeratorDf);
        double exponent = stirling + b * Math.Log(f) - (a + b) * NearZero.LogP1(b * (f - 1) / (a + b));
        double front = Math.Sqrt(a * b / (a + b) / Math.Tau) * Math.Exp(exponent);

        bool inUpperTail = y * (a + 1) > x * (b + 1);
        return inUpperTail ? front / Beta.Fraction(a, b, x, y) : 1 - front / Beta.Fraction(b, a, y, x);
    }

    private static double StirlingError(double df) =>
        df < SmallStirlingErrors.Length ? SmallStirlingErrors[(int)df] : Beta.StirlingError(df / 2);
}
