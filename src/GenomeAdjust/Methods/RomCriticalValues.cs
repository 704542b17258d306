using System.Buffers;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods;

/// <summary>
/// Rom's 1990 step-up procedure, which compares the k-th largest p-value with c(k). c(1) = α, and
/// k c(k) = Σ α^j (j = 1..k-1) - Σ C(k, j) c(j+1)^(k-j) (j = 1..k-2).
/// </summary>
internal static class RomCriticalValues
{
    /// <summary>The largest family. Each p-value may need the recurrence solved anew, so time grows as n².</summary>
    public const int MaxTests = 5000;

    private const double Negligible = 1e-18;
    private const int MaxSecantSteps = 30;

    /// <summary>c(1) to c(<paramref name="count"/>).</summary>
    public static double[] At(double alpha, int count)
    {
        var critical = new double[count];
        Fill(alpha, critical, new double[count]);
        return critical;
    }

    /// <summary>The least α that rejects each p-value. Tests beyond the keys given count as ones.</summary>
    public static void Adjust(ReadOnlySpan<double> sortedKeys, int tests, Span<double> adjustedKeys)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(2 * tests);
        double least = 1;
        double previous = double.NaN;
        for (int i = sortedKeys.Length - 1; i >= 0; i--)
        {
            double key = sortedKeys[i];
            if (key != previous)
                least = LeastAlpha(key, tests - i, least, scratch);
            adjustedKeys[i] = least;
            previous = key;
        }
        ArrayPool<double>.Shared.Return(scratch);
    }

    /// <summary>The key of the α at which c(k) is the p-value, or the ceiling if that is less.</summary>
    private static double LeastAlpha(double key, int k, double ceiling, Span<double> scratch)
    {
        // c(k) lies between Hochberg's α / k and Šidák's value. It is the former for k ≤ 2, and both meet as α → 0.
        double hochberg = Key.Times(key, k);
        if (k <= 2 || hochberg < Negligible)
            return Math.Min(hochberg, ceiling);
        double target = NearZero.Sidak(key, k);
        if (target >= ceiling)
            return ceiling;

        // Šidák's formula nearly undoes c(k), so on its scale the secant method follows an almost straight line.
        Span<double> critical = scratch[..k];
        Span<double> terms = scratch.Slice(k, k);
        double alpha = target;
        double step = 0;
        double slope = 1;
        double lastShortfall = 0;
        for (int round = 0; round < MaxSecantSteps; round++)
        {
            Fill(alpha, critical, terms);
            double shortfall = target - NearZero.Sidak(critical[^1], k);

            // The true slope is within these bounds; one outside them is rounding error.
            if (round > 0)
                slope = Math.Clamp((lastShortfall - shortfall) / step, 0.25, 2);
            double next = Math.Min(alpha + shortfall / slope, ceiling);
            step = next - alpha;
            alpha = next;
            lastShortfall = shortfall;
            if (Math.Abs(step) <= 1e-13 * alpha)
                break;
        }
        return alpha;
    }

    /// <summary>
    /// The recurrence. terms[j] holds C(k, j) c(j+1)^(k-j), updated from k - 1 so that no binomial overflows. The
    /// oldest terms die out quickly, which leaves a few dozen to sum.
    /// </summary>
    private static void Fill(double alpha, Span<double> critical, Span<double> terms)
    {
        if (critical.IsEmpty)
            return;
        critical[0] = alpha;
        double powers = 0;
        int oldest = 1;
        for (int k = 2; k <= critical.Length; k++)
        {
            powers = alpha * (1 + powers);
            double sum = 0;
            double exponent = k - oldest;
            for (int j = oldest; j <= k - 2; j++, exponent--)
                sum += terms[j] *= critical[j] * k / exponent;

            terms[k - 1] = powers - sum;
            critical[k - 1] = terms[k - 1] / k;
            while (oldest < k - 1 && terms[oldest] < Negligible * alpha)
                oldest++;
        }
    }
}
