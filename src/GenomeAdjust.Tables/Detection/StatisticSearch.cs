using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tables.Detection;

/// <summary>
/// Finds the columns that give a table's p-values, whatever their names: a z, a chi-square, or an effect over its
/// standard error. So many are tried that the match must be close, and hold over a range of p.
/// </summary>
internal static class StatisticSearch
{
    private const int EnoughRows = 8;
    private const int MostRows = 200;

    /// <summary>
    /// Null where none does. The columns of statistics that were tried already are not enough for a search.
    /// </summary>
    public static TestStatistic? For(Roles roles, PColumn column, params TestStatistic[] tried)
    {
        int[] others = roles.Near(
            column,
            Role.Effect,
            Role.Ratio,
            Role.StandardError,
            Role.Z,
            Role.ChiSquare,
            Role.Statistic,
            Role.Measure
        );
        if (!others.Except(tried.SelectMany(statistic => statistic.Columns)).Any())
            return null;
        using TableSample? sample = TableSample.Try(
            roles.Table,
            [.. column.IndexesIn(roles.Table), .. others],
            MostRows
        );
        if (sample is null)
            return null;
        double[] keys = sample.Keys(column);
        int[] rows = [.. Enumerable.Range(0, keys.Length).Where(row => double.IsFinite(keys[row]) && keys[row] < 1)];
        double[] sought = [.. rows.Select(row => Math.Sqrt(ChiSquare.FromKey(keys[row])))];
        if (rows.Length < EnoughRows || sought.Max() - sought.Min() < 1)
            return null;

        Dictionary<int, double[]> numbers = others
            .Select(index => (Index: index, All: sample.Numbers(index)))
            .Where(found => found.All.Any(double.IsFinite))
            .ToDictionary(found => found.Index, found => Array.ConvertAll(rows, row => found.All[row]));
        IEnumerable<TestStatistic> pairs =
            from error in numbers.Keys
            where !numbers[error].Any(value => value < 0)
            from effect in numbers.Keys
            where effect != error
            from role in new[] { Role.Effect, Role.Ratio }
            select new TestStatistic(role, [effect, error]);
        return numbers
            .Keys.SelectMany(index => new TestStatistic[] { new(Role.Z, [index]), new(Role.ChiSquare, [index]) })
            .Concat(pairs)
            .FirstOrDefault(statistic => AreClose(statistic.Z(index => numbers[index]), sought));
    }

    private static bool AreClose(double[] z, double[] sought) =>
        z.Zip(sought).Count(row => Math.Abs(Math.Abs(row.First) - row.Second) <= 0.02 + 0.03 * row.Second)
        >= 0.9 * z.Length;
}
