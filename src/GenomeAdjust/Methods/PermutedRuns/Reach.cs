using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.PermutedRuns;

/// <summary>How many p-values a run or a file has, and the largest.</summary>
internal readonly record struct Reach(long Count, double Largest)
{
    /// <summary>The chances below which a cut is likely, and certain.</summary>
    public const double Likely = 1e-3;
    public const double Certain = 1e-6;

    /// <summary>Linked tests come in clumps, so a narrow gap at the top shows nothing.</summary>
    private const double NearEnough = 0.8;

    public static Reach None => new(0, Key.Zero);

    public static Reach Of(ReadOnlySpan<double> keys)
    {
        double largest = Key.Zero;
        foreach (double key in keys)
            largest = key > largest ? key : largest;
        return new(MissingKeys.CountPresent(keys), largest);
    }

    public Reach Plus(Reach other) => new(Count + other.Count, Math.Max(Largest, other.Largest));

    /// <summary>Whether these permuted p-values end well below the real ones.</summary>
    public bool FallsShortOf(Reach real) => Count > 0 && Largest < Key.Times(real.Largest, NearEnough);

    /// <summary>For all runs together. Where they end below a third of the real ones, less evidence will do.</summary>
    public bool IsSurelyCut(Reach real, double chanceUncut) =>
        chanceUncut < (Largest < Key.Times(real.Largest, 1.0 / 3) ? Likely : Certain);

    /// <summary>
    /// A bound on the chance that so many real p-values lie above all of these, were both cut alike. Without effects,
    /// any order of the two kinds is as likely as another, and effects only make the real ones smaller.
    /// </summary>
    public double ChanceUncut(Reach real, long above)
    {
        double all = real.Count + Count;
        return FallsShortOf(real)
            ? Math.Exp(Math.Min(above * Math.Log(real.Count / all), Count * Math.Log(1 - above / all)))
            : 1;
    }

    /// <summary>
    /// Many effects hide a cut from that bound, so it is also taken from a tenth of the largest of these upwards. There
    /// a clump of linked real tests could feign a cut, unless values that are evenly spread would seldom end so early.
    /// </summary>
    /// <param name="real">The real p-values.</param>
    /// <param name="realAbove">Counts those above a key.</param>
    /// <param name="ownAbove">The same for these.</param>
    public double ChanceUncut(Reach real, Func<double, long> realAbove, Func<double, long> ownAbove)
    {
        double start = Key.Times(Largest, 0.1);
        Reach top = this with { Count = ownAbove(start) };
        double byOrder = top.ChanceUncut(real with { Count = realAbove(start) }, realAbove(Largest));
        double bySpread = Math.Pow(Key.ToP(Largest) / Key.ToP(real.Largest), top.Count);
        return double.MinNumber(ChanceUncut(real, realAbove(Largest)), Math.Max(byOrder, bySpread));
    }
}
