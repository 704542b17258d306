using GenomeAdjust.Tables.Text.Layouts;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>What a first pass over a sheet shows.</summary>
internal sealed class Sheet
{
    private const int TopRows = 20;

    /// <summary>A wider run of empty columns is left out, so that a far-off note makes no row longer.</summary>
    private const int WidestGap = 100;

    private readonly SoughtColumns sought;
    private readonly HashSet<int> filledColumns = [];
    private bool hasHeader;

    public Sheet(Workbook book, int index, SoughtColumns sought)
    {
        this.sought = sought;
        Index = index;
        Name = book.SheetNames[index];
        End = book.ReadSheet(index, Observe);
    }

    public int Index { get; }

    public string Name { get; }

    public SheetEnd End { get; }

    public int FilledRows { get; private set; }

    public long FilledCells { get; private set; }

    /// <summary>A sheet of notes may name the p column too, but has no numbers below the name.</summary>
    public bool HoldsTests { get; private set; }

    /// <summary>For each column that is filled anywhere, its place among the table's fields.</summary>
    public Dictionary<int, int> FieldOfColumn()
    {
        Dictionary<int, int> fields = [];
        (int Column, int Field)? last = null;
        foreach (int column in filledColumns.Order())
        {
            int step = column - (last?.Column ?? column);
            last = (column, fields[column] = (last?.Field ?? 0) + (step - 1 > WidestGap ? 1 : step));
        }
        return fields;
    }

    private void Observe(SheetRow row)
    {
        FilledCells += row.Cells.Count;
        foreach (SheetCell cell in row.Cells)
            filledColumns.Add(cell.Column);
        if (++FilledRows > TopRows)
            return;
        string[] texts = [.. row.Cells.Select(cell => cell.Text)];
        HoldsTests |= hasHeader && texts.Any(SampleLine.IsNumber);
        hasHeader |= sought.Tested(texts) is [_, ..];
    }
}
