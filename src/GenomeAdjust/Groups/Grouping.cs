namespace GenomeAdjust.Groups;

/// <summary>Which group each family of rows is. A table may list groups that have no rows, and lack others.</summary>
/// <param name="Groups">How many groups there are.</param>
/// <param name="OfFamilies">The group of each family, or -1. Null where the groups are the families.</param>
internal sealed record Grouping(int Groups, int[]? OfFamilies = null)
{
    public int Families => OfFamilies?.Length ?? Groups;

    public int Of(int family) => OfFamilies?[family] ?? family;

    /// <summary>Puts a value for each family in the order of the groups.</summary>
    public T[] Gather<T>(IEnumerable<T> ofFamilies, T withoutRows)
    {
        var values = new T[Groups];
        Array.Fill(values, withoutRows);
        foreach ((int family, T value) in ofFamilies.Take(Families).Index())
        {
            if (Of(family) is >= 0 and var group)
                values[group] = value;
        }

        return values;
    }
}
