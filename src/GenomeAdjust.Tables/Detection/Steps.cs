using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>p-values that are all k / B, since they count permutations or were rounded to some decimals.</summary>
/// <param name="Count">B.</param>
/// <param name="MayHaveZeros">False where the table has none, or writes its least values as bounds.</param>
internal sealed record Steps(long Count, bool MayHaveZeros)
{
    private const int MostColumns = 50;
    private const int EnoughValues = 30;
    private const int FewestSteps = 10;
    private const int MostDecimals = 9;

    /// <summary>Whether rounding could have made them.</summary>
    public bool AreDecimal => double.IsInteger(Math.Log10(Count));

    /// <summary>Those that the first rows of some columns have in common, or null.</summary>
    public static Steps? Of(Table table, IEnumerable<PColumn> columns)
    {
        int[] plain =
        [
            .. columns
                .Where(column => column is { Scale: PValueScale.P, Exponent: null, Statistic: null, Twin: null })
                .Take(MostColumns)
                .Select(column => column.IndexesIn(table)[0]),
        ];
        using TableSample? sample = TableSample.Try(table, plain, TableSample.MostRows);
        if (sample is null)
            return null;
        double[] all = [.. plain.SelectMany(sample.Values)];
        double[] inside = [.. all.Where(value => value is > 0 and < 1)];
        double[] distinct = [.. inside.Distinct().Order()];

        // A table that is sorted by p starts with few values, but repeats each.
        bool repeats = inside.Length >= 5 * distinct.Length;
        if (inside.Length < EnoughValues || distinct.Length < (repeats ? 5 : 10))
            return null;
        if (new[] { ByDecimals(distinct, repeats), ByGaps(distinct) }.Min() is not (>= FewestSteps and var count))
            return null;
        if (SkipsSteps(inside, distinct, count))
            return null;
        bool hasBounds = plain.SelectMany(sample.Texts).Any(text => NumberText.BoundIn(text) is not null);
        return new(count, all.Contains(0) || (!hasBounds && sample.Rows < table.ExpectedRows));
    }

    /// <summary>
    /// Where rows share the smallest values, these lie on neighbouring steps. Counts of 300 and of 307 permutations are
    /// all steps of 1 / 92,100 too, but leave most of those empty.
    /// </summary>
    private static bool SkipsSteps(double[] values, double[] distinct, long count)
    {
        double[] smallest = distinct[..Math.Min(distinct.Length, 10)];
        return values.Count(value => value <= smallest[^1]) >= 3 * smallest.Length
            && (smallest[^1] - smallest[0]) * count > 5 * (smallest.Length - 1);
    }

    /// <summary>With a number of significant digits, small values have more decimals than large ones.</summary>
    private static long? ByDecimals(double[] values, bool repeats)
    {
        // The tolerance allows for a column of 32-bit floats.
        static int Decimals(double value) =>
            Enumerable
                .Range(1, MostDecimals)
                .FirstOrDefault(
                    decimals => Math.Abs(Math.Round(value, decimals) - value) <= 6e-8 * value,
                    int.MaxValue
                );
        int[] small = [.. values.Where(value => value < 0.1).Select(Decimals)];
        int most = values
            .Where(value => value >= 0.1)
            .Select(Decimals)
            .Concat(repeats && values[^1] <= 0.1 ? small : [])
            .DefaultIfEmpty(0)
            .Max();
        if ((small.Length < 2 && !repeats) || small.Any(decimals => decimals > most) || most > 6)
            return null;
        long power = (long)NumberText.PowersOfTen[most];
        return power
            / values.Aggregate(power, (common, value) =>
                (long)System.Numerics.BigInteger.GreatestCommonDivisor(common, (long)Math.Round(value * power))
            );
    }

    /// <summary>For 999 permutations and the like, whose values have no last decimal.</summary>
    private static long? ByGaps(double[] values)
    {
        double guess = Math.Round(1 / values.Zip(values.Prepend(0), (value, before) => value - before).Min());
        return values.Length < 15 || guess > 1e5
            ? null
            : Enumerable
                .Range((int)(0.98 * guess), (int)(0.04 * guess) + 2)
                .Select(count => (long?)count)
                .FirstOrDefault(count =>
                    values.All(value => Math.Abs(value * count!.Value - Math.Round(value * count.Value)) < 0.1)
                );
    }
}
