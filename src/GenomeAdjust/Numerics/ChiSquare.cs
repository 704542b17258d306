using System.Runtime.CompilerServices;

namespace GenomeAdjust.Numerics;

/// <summary>The chi-square distribution with one degree of freedom: the square of a standard normal z.</summary>
internal static class ChiSquare
{
    public const double Median = 0.45493642311957275;

    private const double Ln10 = 2.302585092994046;

    // With s = -ln p, z / s is a smooth function of √s from p = 1 down to the smallest plain key, where √s is 26.6.
    private static readonly Interpolant ZOverS = new(root => SolveZ(root * root) / (root * root), 27, piecesPerUnit: 8);

    /// <summary>The statistic whose upper tail is the p-value of <paramref name="key"/>.</summary>
    public static double FromKey(double key)
    {
        if (key is > 0 and < 1)
        {
            double z = ZOfPlain(key);
            return z * z;
        }
        if (key >= 1)
            return 0;
        return FromFarTail(-Ln10 * Key.ToLog10(key));
    }

    /// <summary>The z whose two tails are a p-value that a double holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ZOfPlain(double p)
    {
        double s = -Math.Log(p);
        return s * ZOverS.At(Math.Sqrt(s));
    }

    /// <summary>The key of the upper tail beyond <paramref name="statistic"/>.</summary>
    public static double ToKey(double statistic) => ToKey(statistic, Math.Sqrt(statistic));

    /// <summary>The key of both tails beyond a z of either sign.</summary>
    public static double ZToKey(double z) => ToKey(z * z, Math.Abs(z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ToKey(double statistic, double z)
    {
        if (statistic == 0)
            return 1;
        double scaledTail = Normal.ScaledTails(z);
        double p = Math.Exp(-statistic / 2) * scaledTail;
        return p >= Key.SmallestPlain ? Math.Min(p, 1) : Key.FromLog10((Math.Log(scaledTail) - statistic / 2) / Ln10);
    }

    /// <summary>Newton's method for ln p = -s. It starts above the root and ln p is concave, so it descends.</summary>
    private static double SolveZ(double s)
    {
        double z = Math.Min(Math.Sqrt(2 * s), s / Normal.FoldedPeak);
        double step;
        do
        {
            step = (Normal.LogTails(z) + s) * Normal.ScaledTails(z) / Normal.FoldedPeak;
            z += step;
        } while (Math.Abs(step) > 1e-10 * z);
        return z;
    }

    /// <summary>Iterates x = 2 (s + ln of the scaled tail). A round divides the error by x, over 1,400 here.</summary>
    private static double FromFarTail(double s)
    {
        double statistic = 2 * s;
        for (int round = 0; round < 5 && double.IsFinite(statistic); round++)
            statistic = 2 * (s + Math.Log(Normal.ScaledTails(Math.Sqrt(statistic))));
        return statistic;
    }
}
