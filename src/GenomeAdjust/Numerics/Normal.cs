namespace GenomeAdjust.Numerics;

/// <summary>The two tails of the standard normal distribution, P(|Z| > z), for z ≥ 0.</summary>
internal static class Normal
{
    /// <summary>√(2/π): the density of |Z| at zero.</summary>
    public const double FoldedPeak = 0.7978845608028654;

    private const int TableEnd = 40;
    private static readonly Interpolant ScaledTailsTable = new(ScaledTailsByDefinition, TableEnd, piecesPerUnit: 4);

    public static double Density(double z) => FoldedPeak / 2 * Math.Exp(-z * z / 2);

    public static double Tails(double z) => Math.Exp(-z * z / 2) * ScaledTails(z);

    /// <summary>The tails times exp(z²/2), which falls only as 1/z and so never underflows.</summary>
    public static double ScaledTails(double z) => z < TableEnd ? ScaledTailsTable.At(z) : ScaledTailsByDefinition(z);

    /// <summary>The natural logarithm of the tails, with relative accuracy even where they are nearly 1.</summary>
    public static double LogTails(double z) =>
        z < 0.5 ? NearZero.LogP1(-Math.Exp(-z * z / 2) * ScaledCentre(z)) : Math.Log(ScaledTails(z)) - z * z / 2;

    private static double ScaledTailsByDefinition(double z) =>
        z < 1 ? Math.Exp(z * z / 2) - ScaledCentre(z) : FoldedPeak * MillsRatio(z);

    /// <summary>P(|Z| ≤ z) exp(z²/2) = √(2/π) (z + z³/3 + z⁵/(3·5) + ...), for z below 1.</summary>
    private static double ScaledCentre(double z)
    {
        double sum = 1;
        for (int odd = 35; odd > 1; odd -= 2)
            sum = 1 + sum * z * z / odd;
        return FoldedPeak * z * sum;
    }

    /// <summary>Laplace's fraction 1/(z + 1/(z + 2/(z + ...))), whose error at depth n is near exp(-2z√n).</summary>
    private static double MillsRatio(double z)
    {
        double denominator = z;
        for (int n = 10 + (int)(500 / (z * z) + 50 / z); n > 0; n--)
            denominator = z + n / denominator;
        return 1 / denominator;
    }
}
