namespace GenomeAdjust.Tables.Detection;

/// <summary>Finds the adjusted values that a table already has.</summary>
internal static class OwnAdjusted
{
    /// <summary>
    /// Gives each p column the one that holds its adjusted values on the plain scale, if there is one.
    /// </summary>
    public static PColumn[] AddTo(PColumn[] columns, Roles roles)
    {
        Table table = roles.Table;
        int[] named =
        [
            .. roles.Numeric.Where(index =>
                roles.Names[index] is { Role: Role.AdjustedP } name
                && !name.Has("log log10 ln phred reject gc lfdr local")
                && !columns.Any(column => column.Name == name.Text)
            ),
        ];
        Assigned? Of(PColumn column)
        {
            if (roles.Stated.Has(ColumnRole.Adjusted))
                return columns is [_] ? roles.Stated.In(table, ColumnRole.Adjusted) : null;
            string test = roles.Names[column.IndexesIn(table)[0]].Test;
            return named
                .Where(index => roles.Names[index].Test == test || (roles.Names[index].Test == "" && columns is [_]))
                .OrderBy(index =>
                    (roles.Names[index].Test != test, roles.Names[index].Has("bonf bonferroni holm sidak"))
                )
                .Where(index => CouldBeAdjusted(roles, column, index))
                .Select(index => new Assigned(ColumnRole.Adjusted, index, "its name, and values that fit"))
                .FirstOrDefault();
        }

        return
        [
            .. columns.Select(column =>
                named is not [] || roles.Stated.Has(ColumnRole.Adjusted) ? With(column, Of(column), table) : column
            ),
        ];
    }

    /// <summary>So are adjusted values, also within groups.</summary>
    public static bool AreNeverBelow(double[] values, double[] p) =>
        ByP(values, p) is [_, ..] rows && rows.All(row => row.Value >= 0.99 * row.P);

    /// <summary>So do those of one family, also q-values, which may lie below p.</summary>
    public static bool RiseWith(double[] values, double[] p) =>
        ByP(values, p) is [_, ..] rows && rows.Zip(rows.Skip(1)).All(pair => pair.First.Value <= pair.Second.Value);

    private static (double P, double Value)[] ByP(double[] values, double[] p) =>
        [.. p.Zip(values).Where(row => double.IsFinite(row.First + row.Second)).Order()];

    private static PColumn With(PColumn column, Assigned? adjusted, Table table) =>
        adjusted is null ? column : column with { Adjusted = adjusted, OwnAdjusted = table.Names[adjusted.Column] };

    /// <summary>A column called fdr may hold decisions, as TRUE and FALSE or as 1 for a discovery.</summary>
    private static bool CouldBeAdjusted(Roles roles, PColumn column, int index)
    {
        using TableSample? sample = TableSample.Try(roles.Table, [index, .. column.IndexesIn(roles.Table)]);
        if (sample is null)
            return false;
        double[] values = sample.Values(index);
        if (values is [])
            return sample.Texts(index) is [];
        bool hasZeroForLargeP = sample.Numbers(index).Zip(sample.Keys(column)).Any(row => row is (0, > 0.05));
        return !(hasZeroForLargeP && values.All(double.IsInteger));
    }
}
