namespace GenomeAdjust.Tables.Values;

/// <summary>Some rows of a table, of which one may be chosen several times. It may be asked from any thread.</summary>
internal interface IRowChoice
{
    long CountIn(long first, long count);

    bool AnyIn(long first, long count) => CountIn(first, count) > 0;

    /// <summary>The chosen ones in ascending order, counted from <paramref name="first"/>.</summary>
    int[] In(long first, int count);
}

/// <summary>Rows that are listed in ascending order.</summary>
internal sealed class ChosenRows(long[] rows) : IRowChoice
{
    public static int CountBefore<T>(T[] ascending, T row)
        where T : IEquatable<T>
    {
        int at = Array.BinarySearch(ascending, row);
        return at < 0 ? ~at : ascending.AsSpan(0, at).LastIndexOfAnyExcept(row) + 1;
    }

    /// <summary>A batch of the chosen rows of another, which it takes over.</summary>
    public static Batch Of(Batch all, IRowChoice choice)
    {
        int[] rows = choice.In(all.FirstRow, all.Rows);
        var chosen = new Batch(all.FirstRow, rows.Length) { Locate = row => all.Locate(rows[row]) };
        return chosen.With(chosen.Own(all).Columns.Select(cells => Pick(cells, rows, chosen)));
    }

    /// <summary>The cells of some rows, in a batch that has as many.</summary>
    public static Cells Pick(Cells cells, int[] rows, Batch owner)
    {
        CellBuilder picked = owner.Build(cells.Column);
        CellSpan span = cells.Span;
        foreach (int row in rows)
            picked.Add(span, row);
        return picked.Cells;
    }

    public long CountIn(long first, long count) => CountBefore(rows, first + count) - CountBefore(rows, first);

    public int[] In(long first, int count) =>
        Array.ConvertAll(rows[CountBefore(rows, first)..CountBefore(rows, first + count)], row => (int)(row - first));
}
