using System.Globalization;

namespace GenomeAdjust.Tables.Workbooks.Xlsx;

/// <summary>One pass over the XML of a sheet. A row or a cell that states no place follows the one before it.</summary>
internal sealed class SheetReader(XmlPart xml, CellValues values)
{
    private readonly List<SheetCell> cells = [];
    private int row = -1;
    private int column;

    /// <summary>
    /// For each column, the first row below its last array formula. Only an array's first cell holds the formula.
    /// </summary>
    private int[]? arrayEnds;

    public SheetEnd Read(Action<SheetRow> take)
    {
        List<MergedRange> merged = [];
        bool awaitsCalculation = false;
        for (int sheet = xml.Enter(); xml.NextChild(sheet);)
        {
            string section = xml.Name;
            awaitsCalculation |= section == "sheetCalcPr" && xml.Says("fullCalcOnLoad") == true;
            for (int list = xml.Enter(); xml.NextChild(list);)
            {
                if (section == "sheetData" && xml.Name == "row" && ReadRow() is { Cells.Count: > 0 } filled)
                    take(filled);
                if (section == "mergeCells" && xml["ref"]?.Split(':') is [var first, var last])
                {
                    xml.Keep();
                    merged.Add(new(ColumnOf(first), RowOf(first), RowOf(last)));
                }
            }
        }
        return new(merged, awaitsCalculation);
    }

    private SheetRow ReadRow()
    {
        row = Math.Max(row + 1, xml["r"] is { } number ? RowOf(number) : 0);
        CheckRow(row);
        bool isHidden = xml.Says("hidden") == true || xml["ht"] is "0";
        cells.Clear();
        column = -1;
        long characters = 0;
        for (int parent = xml.Enter(); xml.NextChild(parent);)
        {
            if (xml.Name != "c")
                continue;
            SheetCell cell = ReadCell();
            if (cell is { Text: "", Formula: Formula.None })
                continue;
            Insert(cell);
            if ((characters += cell.Text.Length) > Limits.CellCharacters)
                xml.Reserve(6 * characters);
        }
        return new(row, cells, isHidden);
    }

    private SheetCell ReadCell()
    {
        column = xml["r"] is { } place ? ColumnOf(place) : CheckColumn(column + 1);
        (string? type, string? style) = (xml["t"], xml["s"]);
        bool isFormula = arrayEnds?[column] > row;
        string? stored = null;
        for (int cell = xml.Enter(); xml.NextChild(cell);)
        {
            switch (xml.Name)
            {
                case "v":
                    stored ??= xml.Text();
                    break;
                case "is":
                    (stored, type) = (xml.RichText(), "inlineStr");
                    break;
                case "f":
                    isFormula = true;
                    if (xml["t"] is "array" or "dataTable" && xml["ref"]?.Split(':') is [_, var last])
                        (arrayEnds ??= new int[Limits.SheetColumns])
                            .AsSpan(column..(Math.Max(column, ColumnOf(last)) + 1))
                            .Fill(RowOf(last) + 1);
                    break;
            }
        }
        string text = values.TextOf(stored ?? "", type, style);
        Formula formula =
            !isFormula ? Formula.None
            : stored is null || (stored == "" && type is not ("str" or "inlineStr")) ? Formula.WithoutResult
            : stored is "0" or "0.0" && type != "s" ? Formula.WithZero
            : text == "" ? Formula.None
            : Formula.WithResult;
        return new(column, text, formula);
    }

    /// <summary>Excel demands a row's cells from left to right, but not every writer knows that.</summary>
    private void Insert(SheetCell cell)
    {
        int place = cells.Count;
        while (place > 0 && cells[place - 1].Column >= cell.Column)
            place--;
        if (place < cells.Count && cells[place].Column == cell.Column)
            throw new InvalidDataException($"row {row + 1} has two cells in one column");
        cells.Insert(place, cell);
    }

    /// <summary>The column of a place such as AB12.</summary>
    private int ColumnOf(string place)
    {
        int counted = 0;
        foreach (char letter in place.AsSpan().TrimStart('$'))
        {
            if (!char.IsAsciiLetter(letter))
                break;
            counted = CheckColumn(26 * counted + char.ToUpperInvariant(letter) - 'A') + 1;
        }
        return counted > 0 ? counted - 1 : throw Misplaced(place);
    }

    private int RowOf(string place) =>
        double.TryParse(
            place.AsSpan(place.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1),
            CultureInfo.InvariantCulture,
            out double number
        )
            ? CheckRow((int)Math.Min(number, int.MaxValue) - 1)
            : throw Misplaced(place);

    private int CheckRow(int index) => index < Limits.SheetRows ? index : throw xml.Past(Limits.SheetRows, "rows");

    private int CheckColumn(int index) =>
        index < Limits.SheetColumns ? index : throw xml.Past(Limits.SheetColumns, "columns");

    private static InvalidDataException Misplaced(string place) =>
        new($"{Messages.Wording.Quote(place)} is no place in a sheet");
}
