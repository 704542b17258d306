using GenomeAdjust.Tables.Text.Layouts;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>
/// A cell that is merged over several rows is stored in the first alone, but holds for them all, as a trait does for
/// its block of rows. A tested number is the exception: however many rows it spans, it is one test.
/// </summary>
internal sealed class MergedCells(
    IEnumerable<MergedRange> ranges,
    Dictionary<int, int> fieldOfColumn,
    SoughtColumns sought
)
{
    private readonly ILookup<int, MergedRange> byFirstRow = ranges
        .Where(range => range.LastRow > range.FirstRow)
        .ToLookup(range => range.FirstRow);
    private readonly Dictionary<int, Held> held = [];
    private int[] tested = [];

    /// <summary>Fills in the fields of a row. The rows must come in order.</summary>
    public void Fill(int row, string[] fields)
    {
        if (byFirstRow.Count == 0)
            return;
        foreach ((int field, Held above) in held.Where(entry => row <= entry.Value.LastRow))
            fields[field] = above.Text;
        if (!fields.Any(SampleLine.IsNumber) && sought.Tested(fields) is [_, ..] named)
            tested = named;
        foreach (MergedRange range in byFirstRow[row])
        {
            if (
                fieldOfColumn.TryGetValue(range.Column, out int field)
                && !(SampleLine.IsNumber(fields[field]) && (tested is [] || tested.Contains(field)))
            )
                held[field] = new Held(fields[field], range.LastRow);
        }
    }

    private sealed record Held(string Text, int LastRow);
}
