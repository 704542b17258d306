using ExcelDataReader;
using GenomeAdjust.Tables.Text.Layouts;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>
/// A cell that is merged over several rows is stored in the first alone, but holds for them all, as a trait does for
/// its block of rows. A tested number is the exception: however many rows it spans, it is one test.
/// </summary>
internal sealed class MergedCells(CellRange[]? ranges, Range columns, SoughtColumns sought)
{
    private readonly ILookup<int, CellRange> byFirstRow = (ranges ?? [])
        .Where(range => range.ToRow > range.FromRow)
        .ToLookup(range => range.FromRow);
    private readonly Dictionary<int, Held> held = [];
    private int[] tested = [];

    /// <summary>Fills in the cells of a row. The rows must come in order.</summary>
    public void Fill(int row, string[] cells)
    {
        if (byFirstRow.Count == 0)
            return;
        foreach ((int column, Held above) in held.Where(entry => row <= entry.Value.LastRow))
            cells[column] = above.Text;
        if (!cells.Any(SampleLine.IsNumber) && sought.Tested(cells) is [_, ..] named)
            tested = named;
        foreach (CellRange range in byFirstRow[row])
        {
            int column = range.FromColumn - columns.Start.Value;
            if (
                column >= 0
                && column < cells.Length
                && !(SampleLine.IsNumber(cells[column]) && (tested is [] || tested.Contains(column)))
            )
                held[column] = new Held(cells[column], range.ToRow);
        }
    }

    private sealed record Held(string Text, int LastRow);
}
