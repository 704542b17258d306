using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>Excel's workbooks, which are only read.</summary>
internal sealed class WorkbookFormat() : Format(".xlsx", ".xls")
{
    public static WorkbookFormat Instance { get; } = new();

    public override Table? Open(FileStart start, ReadSettings settings) =>
        Workbook.IsOne(start.File) ? WorkbookTable.Open(start.File, settings) : null;

    public override void CheckName(string name) => throw OutputFormat.Unwritable(name);
}
