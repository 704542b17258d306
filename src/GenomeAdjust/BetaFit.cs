using GenomeAdjust.Numerics;

namespace GenomeAdjust;

/// <summary>
/// The beta distribution that a QTL mapper has fitted to the smallest p-values of a group's permutations.
/// </summary>
/// <param name="shape1">The first shape, which is near 1.</param>
/// <param name="shape2">The second, which is near the number of independent tests.</param>
public readonly struct BetaFit(double shape1, double shape2)
{
    /// <summary>For QTLtools: the degrees of freedom of the rows' p-values, its <c>dof1</c>.</summary>
    public double? NominalDegrees { get; init; }

    /// <summary>For QTLtools: those with which the distribution was fitted, its <c>dof2</c>.</summary>
    public double? FittedDegrees { get; init; }

    /// <summary>The limits lie far beyond any real fit, and within what the quantile is computed well for.</summary>
    internal bool IsValid =>
        IsParameter(shape1)
        && IsParameter(shape2)
        && (NominalDegrees, FittedDegrees) switch
        {
            (null, null) => true,
            ({ } nominal, { } fitted) => IsParameter(nominal) && IsParameter(fitted),
            _ => false,
        };

    internal static bool IsParameter(double value) => value is >= 1e-6 and <= 1e10;

    /// <summary>The key of the permutation p-value, given that of the group's smallest raw p-value, below 1.</summary>
    internal double GroupP(double smallest)
    {
        double logP = Key.ToLn(smallest);
        if ((NominalDegrees, FittedDegrees) is ({ } nominal, { } fitted))
            logP = Beta.LogLower(Beta.Quantile(logP, nominal / 2, 0.5), fitted / 2, 0.5);
        return logP < 0 ? Key.FromLn(Beta.LogLower(logP - NearZero.LogP1(-Math.Exp(logP)), shape1, shape2)) : 1;
    }

    /// <summary>The key of the raw p-value that has a given key as its permutation p-value.</summary>
    internal double Threshold(double level)
    {
        if (level == Key.Zero || level >= 1)
            return level;
        double logP = Beta.LogOfPoint(Beta.Quantile(Key.ToLn(level), shape1, shape2));

        // A p-value on ν degrees of freedom is I_x(ν/2, 1/2) at x = 1 - r², and the correlation r stays the same.
        if ((NominalDegrees, FittedDegrees) is ({ } nominal, { } fitted) && logP < 0)
            logP = Beta.LogLower(Beta.Quantile(logP, fitted / 2, 0.5), nominal / 2, 0.5);
        return Key.FromLn(logP);
    }
}
