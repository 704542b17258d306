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

/// <summary>
/// Tells an outcome from a covariate without its name. Nearly all large p-values are null, so a covariate is the same
/// among those near 1 as among those near a half. An effect or a statistic is not: it closes in on one value.
/// </summary>
internal static class DependenceTest
{
    /// <summary>A random sample of so many rows has some hundreds near 1.</summary>
    public const int SampleRows = 6000;

    private const int EnoughNearOne = 25;
    private const int EnoughInOrder = 12;

    public static Dependence Of(IEnumerable<(double Key, double Value)> sample)
    {
        (double Key, double Value)[] rows =
        [
            .. sample.Where(row => !double.IsNaN(row.Key) && double.IsFinite(row.Value)),
        ];

        // A discrete test gives 1 where it has few counts, whatever the effect.
        double[] top = [.. rows.Where(row => row.Key is > 0.9 and < 1).Select(row => row.Value).Order()];
        double[] middle = [.. rows.Where(row => row.Key is > 0.3 and < 0.7).Select(row => row.Value)];
        if (top.Length < EnoughNearOne || middle.Length < 2 * EnoughNearOne)
            return IsInOrderOfP(rows) ? Dependence.Likely : Dependence.Unknown;

        double Spread(double value) => Math.Abs(value - top[top.Length / 2]);
        double separation = Math.Max(
            Math.Abs(ChanceOfLarger(middle, top) - 0.5),
            ChanceOfLarger([.. middle.Select(Spread)], [.. top.Select(Spread)]) - 0.5
        );
        double error = Math.Sqrt((1.0 / top.Length + 1.0 / middle.Length) / 12);
        return separation >= Math.Max(0.35, 5 * error) ? Dependence.Outcome
            : separation >= Math.Max(0.2, 4.5 * error) || IsInOrderOfP(rows) ? Dependence.Likely
            : Dependence.None;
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
