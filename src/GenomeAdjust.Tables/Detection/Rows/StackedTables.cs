using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection.Rows;

/// <summary>
/// Tells a table that is several results, one below the other, as Seurat's markers of all clusters are.
/// </summary>
internal static class StackedTables
{
    private const int MostColumns = 16;

    /// <summary>
    /// The column that names the results, or null. Its values divide the rows so that a gene is listed once for each,
    /// or so that p rises within each and starts again with the next.
    /// </summary>
    public static int? NamedBy(Roles roles, PColumn column)
    {
        Table table = roles.Table;
        int[] own = column.IndexesIn(table);
        int[] ids = [.. roles.Ids.Select(id => id.Column)];
        int[] candidates =
        [
            .. table
                .PlainColumns.Except([.. own, .. ids])
                .Where(index =>
                    table.Columns[index].Kind != Kind.Floating
                    && roles.Names[index].Role is Role.Unknown or Role.Identifier
                )
                .Take(MostColumns),
        ];
        using TableSample? sample = TableSample.Try(table, [.. own, .. ids, .. candidates], TableSample.MostRows);
        if (sample is null)
            return null;
        double[] keys = sample.Keys(column);
        return candidates
            .Where(index => sample.Values(index).All(double.IsInteger))
            .Select(index => (Index: (int?)index, Labels: sample.Labels(index).ToArray()))
            .Where(found => found.Labels.Distinct().Count() is >= 2 and var count && count * 2 <= keys.Length)
            .FirstOrDefault(found =>
                ids.Any(id => SeparatesRepeats(found.Labels, [.. sample.Labels(id)]))
                || AreSortedBlocks(found.Labels, keys, roles.Names[found.Index!.Value])
            )
            .Index;
    }

    private static bool SeparatesRepeats(string[] labels, string[] ids) =>
        ids.Distinct().Count() < ids.Length && labels.Zip(ids).Distinct().Count() == ids.Length;

    /// <summary>
    /// Where p never falls, the blocks may as well be classes of significance, so the name must help.
    /// </summary>
    private static bool AreSortedBlocks(string[] labels, double[] keys, ColumnName name)
    {
        int[] starts = [.. Enumerable.Range(1, keys.Length - 1).Where(row => labels[row] != labels[row - 1])];
        int[] falls = [.. Enumerable.Range(1, keys.Length - 1).Where(row => keys[row] < keys[row - 1])];
        return starts.Length + 1 == labels.Distinct().Count()
            && (falls is not [] || name.Has("cluster group"))
            && !falls.Except(starts).Any();
    }
}
