namespace GenomeAdjust.Tables.Detection;

/// <summary>Holds the first p-values of a table against its own effects, standard errors and test statistics.</summary>
internal static class StatisticCheck
{
    /// <summary>Whether a statistic gives the same p-values as the column does on its scale.</summary>
    public static bool Confirms(Table table, PColumn column) =>
        Compare(table, column).Any(compared => TestStatistic.Gives(compared.Z, compared.Keys));

    /// <summary>A warning where the table has statistics and none puts the rows in the order of p.</summary>
    public static Warning? Disagreement(Table table, PColumn column)
    {
        Comparison[] all = Compare(table, column);

        // A statistic of unstated kind that is never negative may be Wilcoxon's W, which is extreme at both ends.
        if (
            !all.Any(compared => compared.Statistic.Role != Role.Statistic || compared.Z.Any(z => z < 0))
            || all.Any(compared => TestStatistic.Orders(compared.Z, compared.Keys))
        )
            return null;
        IEnumerable<string> statistics = all.Select(compared =>
            string.Join(" over ", compared.Statistic.Columns.Select(index => Wording.Quote(table.Names[index])))
        );
        return new Warning(
            "p-values that disagree with their statistics",
            $"{table.File.Name}: {Wording.Quote(column.Name)} does not agree in order with "
                + $"{string.Join(", nor with ", statistics)}. Check that it is the right column, on the right scale, "
                + "and that the header fits the rows."
        );
    }

    private static Comparison[] Compare(Table table, PColumn column)
    {
        int[] own = column.IndexesIn(table);
        TestStatistic[] statistics =
        [
            .. TestStatistic
                .For(column.Name, table.Names)
                .Where(found => found.Columns.All(index => table.Columns[index].HoldsNumbers && !own.Contains(index))),
        ];
        if (statistics is [])
            return [];
        try
        {
            using var sample = new TableSample(table, [.. own, .. statistics.SelectMany(found => found.Columns)]);
            double[] keys = sample.Keys(column);
            return
            [
                .. statistics
                    .Select(statistic => new Comparison(statistic, statistic.Z(sample.Numbers), keys))
                    .Where(compared => compared.Z.Any(double.IsFinite)),
            ];
        }
        catch (JobException)
        {
            // The job only carries these columns along, so they must not stop it. The scan reports a fault in p.
            return [];
        }
    }

    private sealed record Comparison(TestStatistic Statistic, double[] Z, double[] Keys);
}
