using GenomeAdjust.Numerics;

namespace GenomeAdjust.Filtering;

/// <summary>How a column relates to the p-values of the tests that have no effect.</summary>
internal enum Dependence
{
    /// <summary>There are too few large p-values to tell.</summary>
    Unknown,
    None,

    /// <summary>It follows them in part, or in too few rows to be sure.</summary>
    Likely,

    /// <summary>It is a result of the tests, as an effect or a statistic is.</summary>
    Outcome,
}

/// <summary>How some p-values reach towards 1.</summary>
/// <param name="All">Their number.</param>
/// <param name="Top">Those that are near 1.</param>
/// <param name="Expected">As many as those would be at the density of the middling ones.</param>
internal readonly record struct LargeP(double All, double Top, double Expected)
{
    public LargeP Plus(LargeP other) => new(All + other.All, Top + other.Top, Expected + other.Expected);

    public LargeP Minus(LargeP other) => new(All - other.All, Top - other.Top, Expected - other.Expected);
}

/// <summary>
/// Tells an outcome from a covariate without its name. Nearly all large p-values are null, so they are spread evenly
/// among whichever tests a sound covariate favours. Those that an effect or a statistic favours thin out towards 1.
/// </summary>
internal static class DependenceTest
{
    /// <summary>A random sample of so many rows has some hundreds near 1.</summary>
    public const int SampleRows = 6000;

    private const int EnoughNearOne = 25;
    private const int EnoughInOrder = 12;

    /// <summary>For a column whose large values favour a test.</summary>
    public static Dependence Of(IEnumerable<(double Key, double Value)> sample)
    {
        (double Key, double Value)[] rows =
        [
            .. sample.Where(row => !double.IsNaN(row.Key) && double.IsFinite(row.Value)),
        ];
        double[] top = [.. rows.Where(row => row.Key > 0.9).Select(row => row.Value)];
        double[] middle = [.. rows.Where(row => row.Key is > 0.3 and < 0.7).Select(row => row.Value)];
        if (top.Length < EnoughNearOne || middle.Length < 2 * EnoughNearOne)
            return IsInOrderOfP(rows) ? Dependence.Likely : Dependence.Unknown;

        // An exact test with few counts gives 1, which sets the counts apart too. But the large counts keep an even p.
        double high = rows.Select(row => row.Value).Order().ElementAt(rows.Length * 7 / 10);
        bool thinsOut = OfSelection(rows.Select(row => (row.Key, row.Value > high))) == Dependence.Outcome;
        double separation = thinsOut ? ChanceOfLarger(middle, top) - 0.5 : 0;
        double error = Math.Sqrt((1.0 / top.Length + 1.0 / middle.Length) / 12);
        return separation >= Math.Max(0.35, 5 * error) ? Dependence.Outcome
            : separation >= Math.Max(0.2, 4.5 * error) || IsInOrderOfP(rows) ? Dependence.Likely
            : Dependence.None;
    }

    /// <summary>Whether the chosen tests lack large p-values that the others have.</summary>
    public static Dependence OfSelection(IEnumerable<(double Key, bool IsChosen)> sample)
    {
        ILookup<bool, double> keys = sample.ToLookup(row => row.IsChosen, row => row.Key);
        LargeP Count(bool isChosen) =>
            new(
                keys[isChosen].Count(),
                keys[isChosen].Count(key => key > 0.8),
                keys[isChosen].Count(key => key is > 0.2 and <= 0.8) / 3.0
            );
        return OfSelection(Count(true), Count(false));
    }

    public static Dependence OfSelection(LargeP chosen, LargeP others)
    {
        bool hasNoLarge = chosen.All >= EnoughInOrder && chosen.Top == 0 && chosen.Expected <= 0.02 * chosen.All;
        bool thinsOut =
            chosen.Top < Math.Min(0.45 * chosen.Expected, chosen.Expected - 3.5 * Math.Sqrt(chosen.Expected));
        return (hasNoLarge || thinsOut) && others.Top >= Math.Max(3, 0.7 * others.Expected) ? Dependence.Outcome
            : chosen.Expected >= EnoughNearOne && !thinsOut ? Dependence.None
            : Dependence.Unknown;
    }

    /// <summary>That one of the first values exceeds one of the second, as in Mann and Whitney's test.</summary>
    private static double ChanceOfLarger(double[] first, double[] second)
    {
        double[] sorted = [.. second.Order()];
        double Below(double value) => SortedKeys.CountBelow(sorted, value);
        return first.Average(value => (Below(value) + Below(Math.BitIncrement(value))) / 2) / sorted.Length;
    }

    /// <summary>
    /// Whether the size of the values only falls as p rises, as that of a statistic or a flag for hits does.
    /// </summary>
    private static bool IsInOrderOfP((double Key, double Value)[] rows)
    {
        double[] sizes =
        [
            .. rows.DistinctBy(row => row.Key).OrderBy(row => row.Key).Select(row => Math.Abs(row.Value)),
        ];
        return sizes.Length >= EnoughInOrder
            && sizes[EnoughInOrder / 2 - 1] > sizes[^(EnoughInOrder / 2)]
            && sizes.Zip(sizes.Skip(1)).All(pair => pair.First >= pair.Second);
    }
}
