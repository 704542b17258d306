namespace GenomeAdjust.Tables.Detection;

/// <summary>Finds the adjusted values that a table already has.</summary>
internal static class OwnAdjusted
{
    /// <summary>For each p column, the column that holds its adjusted values on the plain scale, or null.</summary>
    public static string?[] ColumnsFor(PColumn[] columns, Table table)
    {
        ColumnName[] adjusted =
        [
            .. table
                .Columns.Where(other => other.HoldsNumbers && !columns.Any(column => column.Name == other.Name))
                .Select(other => new ColumnName(other.Name))
                .Where(name => name.Role == Role.AdjustedP && !name.Has("log log10 ln phred reject gc lfdr local")),
        ];
        string? Of(string test) =>
            adjusted
                .Where(name => name.Test == test || (name.Test == "" && columns.Length == 1))
                .MinBy(name => (name.Test != test, name.Has("bonf bonferroni holm sidak")))
                ?.Text;
        return [.. columns.Select(column => Of(new ColumnName(column.Name).Test))];
    }
}
