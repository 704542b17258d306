using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.PermutedRuns;

/// <summary>How many p-values a run or a file has, and the largest.</summary>
internal readonly record struct Reach(long Count, double Largest)
{
    /// <summary>The chance below which a cut is certain.</summary>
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
}
