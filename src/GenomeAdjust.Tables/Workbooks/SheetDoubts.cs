using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>
/// Where a sheet stores something else than it shows: in hidden rows, and in formulas never calculated.
/// </summary>
internal sealed class SheetDoubts(Source file, Sheet sheet)
{
    private const string Remedy = "Open and save it in Excel first, or in LibreOffice recalculate it and save.";
    private const int RowsNamed = 10;

    private readonly List<int> firstHiddenRows = [];
    private readonly HashSet<int> fieldsWithStandIns = [];
    private readonly HashSet<int> fieldsWithOldResults = [];
    private int hiddenRows;
    private long uncalculated;

    /// <summary>Whether a 0 stands in for the result of any formula.</summary>
    public bool HasStandIns => fieldsWithStandIns.Count > 0;

    public void Observe(SheetRow row)
    {
        if (row.IsHidden && ++hiddenRows <= RowsNamed)
            firstHiddenRows.Add(row.Index + 1);
    }

    /// <summary>False for a formula whose result is unknown.</summary>
    public bool Admits(SheetCell cell, int field)
    {
        switch (cell.Formula)
        {
            case Formula.WithoutResult:
                uncalculated++;
                return false;
            case Formula.WithZero when sheet.End.AwaitsCalculation:
                uncalculated++;
                fieldsWithStandIns.Add(field);
                return false;
            case Formula.WithResult when sheet.End.AwaitsCalculation:
                fieldsWithOldResults.Add(field);
                return true;
            default:
                return true;
        }
    }

    public Fault NeverCalculated(string place) =>
        file.Bad(place, $"the workbook's formulas were never calculated, and it stores 0 for them. {Remedy}");

    /// <summary>Refuses the table where the job would read a stand-in, and warns of the rest.</summary>
    public void Judge(string[] names, ReadSettings settings)
    {
        int[] tested = settings.Sought.Tested(names);
        int[] read = [.. tested, .. settings.Sought.OtherPlaces(names)];
        string Column(int field) => $"column {Wording.Quote(names[field])}";
        void Warn(Concern concern, string text) => settings.Warn(new Warning(concern, $"{file.Name}: {text}"));

        if (Array.FindAll(read, fieldsWithStandIns.Contains) is [var unknown, ..])
            throw NeverCalculated(Column(unknown));
        if (HasStandIns && tested is [] && settings.Sought.P is not null)
            throw NeverCalculated("");
        if (uncalculated > 0)
            Warn(
                Concern.UncalculatedFormulas,
                $"the workbook stores no result for {Wording.Count(uncalculated, "formula")}, and such a cell is read "
                    + $"as missing. {Remedy}"
            );
        if (Array.FindAll(read, fieldsWithOldResults.Contains) is [var old, ..])
            Warn(
                Concern.UncalculatedFormulas,
                $"the workbook asks for its formulas to be calculated anew, so the results in {Column(old)} may be out "
                    + $"of date. {Remedy}"
            );
        if (hiddenRows > 0)
            Warn(
                Concern.HiddenRows,
                $"{Wording.Count(hiddenRows, "hidden row is", "hidden rows are")} read like the others: "
                    + $"{(hiddenRows == 1 ? "row" : "rows")} {string.Join(", ", firstHiddenRows)}"
                    + $"{(hiddenRows > RowsNamed ? " and more" : "")}. To leave rows out, delete them or use --where."
            );
    }
}
