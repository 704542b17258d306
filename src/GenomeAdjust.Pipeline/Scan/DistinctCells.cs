using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>Does costly work once for each value of a column in a batch.</summary>
internal static class DistinctCells
{
    /// <summary>Gives every row what <paramref name="ofRow"/> says of the first row that has its value.</summary>
    public static void Map<T>(Cells cells, Span<T> results, Func<int, T> ofRow)
        where T : struct
    {
        using var distinct = new DistinctValues();
        List<T> known = [];
        T? ofNull = null;
        CellSpan span = cells.Span;
        for (int row = 0, end; row < cells.Count; row = end)
        {
            end = span.RunEnd(row, cells.Count);
            int number = span.IsNull(row) ? -1 : distinct.Add(span[row]);
            if (number == known.Count)
                known.Add(ofRow(row));
            results[row..end].Fill(number < 0 ? ofNull ??= ofRow(row) : known[number]);
        }
    }
}
