using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Detection;

/// <summary>Holds the first p-values of a table against its own effects, standard errors and test statistics.</summary>
internal static class StatisticCheck
{
    private static readonly Unit[] Units =
    [
        new("logarithms to base 10", 1, PValueScale.NegativeLog10, PValueScale.Log10),
        new("natural logarithms", Math.Log(10), PValueScale.Ln),
        new("logarithms to base 2", Math.Log2(10)),
        new("phred scores", 10, PValueScale.Phred),
    ];

    /// <summary>Whether a statistic gives the same p-values as the column does on its scale.</summary>
    public static bool Confirms(Table table, PColumn column) =>
        Compare(table, column).Any(compared => TestStatistic.Gives(compared.Z, compared.Keys));

    /// <summary>
    /// What is wrong where a statistic shows that a logarithm has another base or factor than its scale, or else null.
    /// </summary>
    public static string? WrongBase(Table table, PColumn column)
    {
        Comparison[] all = column.Scale == PValueScale.P ? [] : Compare(table, column);
        if (all is [] || all.Any(compared => TestStatistic.Gives(compared.Z, compared.Keys)))
            return null;
        double own = Units.Single(unit => unit.Scales.Contains(column.Scale)).PerLog10;
        return (
            from compared in all
            from unit in Units
            where TestStatistic.GivesPowers(compared.Z, compared.Keys, unit.PerLog10 / own)
            select $"by {Describe(table, compared.Statistic)}, it holds {unit.Name}, and is not on the scale "
                + $"{column.ScaleName}. Give the right {Setting.Scale}: neglog10, log10, ln or phred. "
                + "Any other must be "
                + "converted first."
        ).FirstOrDefault();
    }

    /// <summary>A warning where the table has statistics and none puts the rows in the order of p.</summary>
    public static Warning? Disagreement(Table table, PColumn column)
    {
        Comparison[] all = Compare(table, column);

        if (
            !all.Any(compared => MustOrder(table, compared))
            || all.Any(compared => TestStatistic.Orders(compared.Z, compared.Keys))
        )
            return null;
        IEnumerable<string> statistics = all.Select(compared => Describe(table, compared.Statistic));
        return new Warning(
            "p-values that disagree with their statistics",
            $"{table.File.Name}: {Wording.Quote(column.Name)} does not agree in order with "
                + $"{string.Join(", nor with ", statistics)}. Check that it is the right column, on the right scale, "
                + "and that the header fits the rows."
        );
    }

    private static string Describe(Table table, TestStatistic statistic) =>
        string.Join(" over ", statistic.Columns.Select(index => Wording.Quote(table.Names[index])));

    private static bool MustOrder(Table table, Comparison compared) =>
        compared.Statistic.Role switch
        {
            // One that is never negative may be Wilcoxon's W, which is extreme at both ends.
            Role.Statistic => compared.Z.Any(z => z < 0),

            // Whole numbers without a sign are rather a time called t.
            Role.Z => compared.Z.Any(z => z < 0 || z % 1 > 0),
            Role.ChiSquare => !table.Has("df"),
            _ => true,
        };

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
        catch (Fault)
        {
            // The job only carries these columns along, so they must not stop it. The scan reports a fault in p.
            return [];
        }
    }

    private sealed record Unit(string Name, double PerLog10, params PValueScale[] Scales);

    private sealed record Comparison(TestStatistic Statistic, double[] Z, double[] Keys);
}
