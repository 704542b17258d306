namespace GenomeAdjust.Tables.Detection;

/// <summary>The z of a statistic and the key of a p column, for each of a table's first rows.</summary>
internal sealed record StatisticSample(TestStatistic Statistic, double[] Z, double[] Keys)
{
    public bool Gives { get; } = TestStatistic.Gives(Z, Keys);

    public bool Orders => TestStatistic.Orders(Z, Keys);

    public bool OrdersBySize => TestStatistic.Orders(Z, Keys, Math.Abs);

    /// <summary>The statistic from which p was computed is there wherever p is, but for some that overflowed.</summary>
    public bool IsComplete =>
        Z.Zip(Keys).Count(row => double.IsNaN(row.First) && row.Second is > 0 and < 1) * 5
        <= Keys.Count(key => !double.IsNaN(key));

    /// <summary>Those of the statistics that have any values.</summary>
    public static StatisticSample[] Of(Table table, PColumn column, TestStatistic[] statistics)
    {
        if (statistics is [])
            return [];
        using TableSample? sample = TableSample.WithValues(
            table,
            [.. column.IndexesIn(table), .. statistics.SelectMany(found => found.Columns)]
        );
        if (sample is null)
            return [];
        double[] keys = sample.Keys(column);
        return
        [
            .. statistics
                .Select(statistic => new StatisticSample(statistic, statistic.Z(sample.Numbers), keys))
                .Where(compared => compared.Z.Any(double.IsFinite)),
        ];
    }
}
