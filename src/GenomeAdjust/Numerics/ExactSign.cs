using System.Runtime.CompilerServices;

namespace GenomeAdjust.Numerics;

/// <summary>
/// The sign of a sum of p-values times whole numbers, free of rounding. With it a convex hull does not depend on
/// the order in which its points are met, so neither threads nor spilling can change a result.
/// </summary>
internal static class ExactSign
{
    /// <summary>The sign of i a + j b + k c, for keys a, b and c, and whole numbers below 2^53.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double i, double a, double j, double b, double k, double c)
    {
        if (a < 0 || b < 0 || c < 0)
            return OfTiny(i, a, j, b, k, c);
        double ia = i * a;
        double jb = j * b;
        double kc = k * c;
        double sum = ia + jb + kc;
        double rounding = (Math.Abs(ia) + Math.Abs(jb) + Math.Abs(kc)) * 1e-15;
        return sum > rounding ? 1
            : sum < -rounding ? -1
            : OfPlain(i, a, j, b, k, c);
    }

    /// <summary>The sign of i a + j b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double i, double a, double j, double b) => Of(i, a, j, b, 0, b);

    /// <summary>
    /// Keeps the sum as doubles that do not overlap (Shewchuk 1997); the largest has the sign. A product with a whole
    /// number has no bits below those of its other factor, so nothing underflows.
    /// </summary>
    [SkipLocalsInit]
    private static int OfPlain(double i, double a, double j, double b, double k, double c)
    {
        Span<double> parts =
        [
            Math.FusedMultiplyAdd(i, a, -(i * a)),
            i * a,
            Math.FusedMultiplyAdd(j, b, -(j * b)),
            j * b,
            Math.FusedMultiplyAdd(k, c, -(k * c)),
            k * c,
        ];
        for (int added = 2; added < parts.Length; added++)
        {
            double total = parts[added];
            for (int p = 0; p < added; p++)
            {
                double sum = total + parts[p];
                double fromPart = sum - total;
                parts[p] = total - (sum - fromPart) + (parts[p] - fromPart);
                total = sum;
            }
            parts[added] = total;
        }
        int largest = parts.Length - 1;
        while (largest > 0 && parts[largest] == 0)
            largest--;
        return Math.Sign(parts[largest]);
    }

    /// <summary>Scales all three by one power of two, which keeps the sign, until the largest is near 1.</summary>
    private static int OfTiny(double i, double a, double j, double b, double k, double c)
    {
        var (x, y, z) = (Split(i, a), Split(j, b), Split(k, c));
        double top = Math.Max(x.Exponent, Math.Max(y.Exponent, z.Exponent));
        if (double.IsNegativeInfinity(top))
            return 0;

        // A term more than 2^900 below the largest can only break a tie. So it is raised to that size, where it cannot
        // underflow.
        double Scaled((double Mantissa, double Exponent) p) =>
            Math.ScaleB(p.Mantissa, (int)Math.Max(p.Exponent - top, -900));
        return OfPlain(i, Scaled(x), j, Scaled(y), k, Scaled(z));
    }

    private static (double Mantissa, double Exponent) Split(double factor, double key)
    {
        if (factor == 0 || key == Key.Zero)
            return (0, double.NegativeInfinity);
        if (key > 0)
            return (Math.ScaleB(key, -Math.ILogB(key)), Math.ILogB(key));
        double log2 = Math.Max(key * 3.321928094887362, double.MinValue);
        double whole = Math.Floor(log2);
        return (double.Exp2(log2 - whole), whole);
    }
}
