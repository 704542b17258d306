namespace GenomeAdjust.Numerics;

/// <summary>
/// The beta distribution. A point is given by its logit u = ln(x / (1 - x)) and a chance by its logarithm, so both keep
/// their digits however near they are to 0 or 1.
/// </summary>
internal static class Beta
{
    private const int StirlingSeriesFrom = 16;
    private const int MostSteps = 200;

    /// <summary>ln x, for the logit of x.</summary>
    public static double LogOfPoint(double u) => Math.Min(u, 0) - NearZero.LogP1(Math.Exp(-Math.Abs(u)));

    /// <summary>ln I_x(a, b), the chance of a value up to x.</summary>
    public static double LogLower(double u, double a, double b) => LogLower(u, a, b, LogFront(u, a, b));

    /// <summary>The logit of the x at which ln I_x(a, b) has a value.</summary>
    public static double Quantile(double logChance, double a, double b)
    {
        if (double.IsNegativeInfinity(logChance))
            return logChance;
        if (logChance > -0.5)
            return -Quantile(Math.Log(-NearZero.ExpM1(logChance)), b, a);

        // ln I is concave in u, so after their first step Newton's points rise to the root without passing it.
        double u = Math.Log(a / b);
        for (int steps = 0; steps < MostSteps; steps++)
        {
            double logFront = LogFront(u, a, b);
            double logLower = LogLower(u, a, b, logFront);
            double step = (logChance - logLower) * Math.Exp(logLower - logFront);
            u += step;
            if (steps > 0 && step <= 1e-15 * Math.Max(1, Math.Abs(u)))
                break;
        }
        return u;
    }

    /// <summary>
    /// The continued fraction of DiDonato and Morris 1992, by Lentz's method. It takes y = 1 - x from the caller, as
    /// that subtraction would lose digits at many degrees of freedom.
    /// </summary>
    public static double Fraction(double a, double b, double x, double y)
    {
        double shift = a * y - b * x + 1;
        double fraction = a * shift / (a + 1);
        double upper = fraction;
        double lower = 0;
        double change;
        double m = 0;
        do
        {
            m++;
            double scale = x / (a + 2 * m - 1);
            double shared = m * (b - m) * scale;
            double numerator = (a + m - 1) * (a + b + m - 1) * shared * scale;
            double denominator = m + shared + (a + m) * (shift + m * (1 + y)) / (a + 2 * m + 1);
            upper = denominator + numerator / upper;
            lower = 1 / (denominator + numerator * lower);
            change = upper * lower;
            fraction *= change;
        } while (Math.Abs(change - 1) > 1e-15);
        return fraction;
    }

    /// <summary>
    /// ln Γ(a) less Stirling's (a - ½) ln a - a + ½ ln 2π. Below the series, it steps by Γ(a + 1) = a Γ(a).
    /// </summary>
    public static double StirlingError(double a)
    {
        if (a < StirlingSeriesFrom)
            return StirlingError(a + 1) + (a + 0.5) * NearZero.LogP1(1 / a) - 1;
        double r = 1 / (a * a);
        return (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r / 1188)))) / a;
    }

    /// <summary>
    /// ln(x^a (1 - x)^b / B(a, b)), which is also the logarithm of the density of u. Stirling's formula is put in, so
    /// that the large terms cancel before any rounding.
    /// </summary>
    private static double LogFront(double u, double a, double b) =>
        a * (LogOfPoint(u) + NearZero.LogP1(b / a))
        + b * (LogOfPoint(-u) + NearZero.LogP1(a / b))
        + Math.Log(a * b / (a + b) / Math.Tau) / 2
        + (StirlingError(a + b) - StirlingError(a) - StirlingError(b));

    private static double LogLower(double u, double a, double b, double logFront)
    {
        double x = Math.Exp(LogOfPoint(u));
        double y = Math.Exp(LogOfPoint(-u));
        return y * (a + 1) > x * (b + 1)
            ? logFront - Math.Log(Fraction(a, b, x, y))
            : NearZero.LogP1(-Math.Exp(logFront) / Fraction(b, a, y, x));
    }
}
