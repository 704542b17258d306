using GenomeAdjust.Methods;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Groups;

/// <summary>
/// The Cauchy combination, or ACAT (Liu and Xie 2020): T is the weighted mean of cot(πp), and the result is its upper
/// tail under the Cauchy distribution. The sums are exact, so the order of the rows and the cuts between slices change
/// no bit.
/// </summary>
internal struct CauchySum
{
    /// <summary>A p-value of 1 has the term -∞, and would hide all others. REGENIE caps them here too.</summary>
    private const double Cap = 0.999;

    private const double Log2Of10 = 3.321928094887362;

    /// <summary>
    /// Keeps a number of doublings within a long. No file holds a p-value below this one with any digits.
    /// </summary>
    private const double LeastKey = -1e15;

    private WeightSum positive;
    private WeightSum negative;
    private WeightSum weights;
    private bool hasZero;

    /// <summary>The key of a family's only p-value.</summary>
    private double lone;

    public static CauchySum Of(in Slice slice)
    {
        var sum = new CauchySum { lone = slice.Raw is [var only] ? only : Key.Zero };
        for (int i = 0; i < slice.Raw.Length; i++)
            sum.Add(slice.Raw[i], slice.Weights.IsEmpty ? 1 : slice.Weights[i]);
        return sum;
    }

    public void Merge(in CauchySum other)
    {
        positive.Add(other.positive);
        negative.Add(other.negative);
        weights.Add(other.weights);
        hasZero |= other.hasZero;
    }

    /// <summary>The combined key. A test that was filtered out has p = 1 and the mean weight.</summary>
    public readonly double Result(long count, long tests)
    {
        if (weights.Digits == 0)
            return 1;
        if (tests == 1 || hasZero)
            return hasZero ? Key.Zero : lone;
        CauchySum all = this;
        all.Add(1, weights.Value / count * (tests - count));

        // T = scaled × 2^exponent, where a double need not hold the power.
        long top = Math.Max(all.positive.Exponent, all.negative.Exponent);
        double Aligned(WeightSum sum) => Math.ScaleB(sum.Digits, (int)Math.Max(sum.Exponent - top, -2000));
        double scaled = (Aligned(all.positive) - Aligned(all.negative)) / all.weights.Digits;
        long exponent = top - all.weights.Exponent;
        if (scaled <= 0 || Math.ILogB(scaled) + exponent < 1000)
            return Math.Atan2(1, Math.ScaleB(scaled, (int)exponent)) / Math.PI;
        return Key.FromLog10(-Math.Log10(Math.PI * scaled) - exponent / Log2Of10);
    }

    private void Add(double key, double weight)
    {
        if (weight == 0)
            return;
        weights.Add(weight);
        if (key == Key.Zero)
        {
            hasZero = true;
        }
        else if (key < 1e-100)
        {
            // Here cot(πp) = 1 / (πp), and p is split into a number near 1 and a power of two.
            double log2 = key < 0 ? Math.Max(key, LeastKey) * Log2Of10 : Math.ILogB(key);
            double whole = Math.Floor(log2);
            double nearOne = key < 0 ? double.Exp2(log2 - whole) : Math.ScaleB(key, -(int)whole);
            positive.Add(weight / (Math.PI * nearOne), -(long)whole);
        }
        else if (key < 0.5)
        {
            positive.Add(weight / double.TanPi(key));
        }
        else if (key > 0.5)
        {
            negative.Add(weight / double.TanPi(1 - Math.Min(key, Cap)));
        }
    }
}
