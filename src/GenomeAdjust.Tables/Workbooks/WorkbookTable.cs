using System.Runtime.CompilerServices;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Text;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>
/// One sheet of an Excel workbook. It is exported once to a temporary file of text, so that its titles, header and
/// missing values are read as those of any other table, and a line in a message is the sheet's row.
/// </summary>
internal sealed class WorkbookTable : TextTable
{
    private static readonly ConditionalWeakTable<Source, Exported> Exports = [];
    private readonly string sheet;

    private WorkbookTable(Exported exported, ReadSettings settings)
        : base(exported.Text, StartOf(exported, settings), settings)
    {
        sheet = exported.Sheet;
        exported.Doubts.Judge([.. Layout.Names], settings);
    }

    public override Format Format => WorkbookFormat.Instance;

    public override string Description =>
        $"Excel workbook, sheet {Wording.Quote(sheet)}{(Layout.Header is null ? ", no header" : "")}";

    public static new WorkbookTable Open(Source file, ReadSettings settings) =>
        new(
            Exports.GetValue(file, _ => Workbook.Read(file, settings.Reserve, book => Export(book, file, settings))),
            settings with
            {
                LegacyEncoding = null,
                Layout = settings.Layout with { Separator = Dialect.Tab },
            }
        );

    private static TextStart StartOf(Exported exported, ReadSettings settings)
    {
        try
        {
            return TextStart.Read(exported.Text, settings);
        }
        catch (Fault unreadable) when (unreadable.Kind == FaultKind.BadData && exported.Doubts.HasStandIns)
        {
            throw exported.Doubts.NeverCalculated("");
        }
    }

    private static Exported Export(Workbook book, Source file, ReadSettings settings)
    {
        Sheet chosen = Choose(book, file, settings);
        SheetExport.CheckDensity(chosen, file);
        var doubts = new SheetDoubts(file, chosen);
        Source text = file.Derive(settings.Storage.TempFolder, sink =>
            SheetExport.Write(book, chosen, settings.Sought, doubts, sink)
        );
        return new(chosen.Name, text, doubts);
    }

    private static Sheet Choose(Workbook book, Source file, ReadSettings settings)
    {
        IEnumerable<Sheet> Filled(Func<string, bool> isWanted) =>
            from tab in book.SheetNames.Index()
            where isWanted(tab.Item)
            let sheet = new Sheet(book, tab.Index, settings.Sought)
            where sheet.FilledCells > 0
            select sheet;
        string Choices(IEnumerable<Sheet> some) => Setting.Sheet.With(some.Select(sheet => sheet.Name));

        string? name = settings.Layout.Sheet;
        if (
            name is not null
            && Filled(tab => tab == name).Concat(Filled(tab => Table.SameName(tab, name))).FirstOrDefault() is { } named
        )
            return named;
        Sheet[] sheets = [.. Filled(_ => true)];
        if (sheets is [])
            throw file.Bad("", "every sheet of the workbook is empty.");
        if (name is not null)
            throw Fault.Usage(
                $"{Setting.Sheet}: {file.Name} has no sheet {Wording.Quote(name)} that holds anything. Choose one: "
                    + $"{Choices(sheets)}"
            );
        if (sheets is [var only])
            return only;
        Sheet[] candidates = [.. sheets.Where(sheet => sheet.HoldsTests)];
        if (candidates is not [var found])
            throw Fault.Usage(
                $"{file.Name}: several sheets could hold the table. Choose one: "
                    + $"{Choices(candidates is [] ? sheets : candidates)}"
            );
        settings.Warn(
            new Warning(
                Concern.SkippedSheets,
                $"{file.Name}: only the sheet {Wording.Quote(found.Name)} is read, as no other has a column to test. "
                    + $"{Setting.Sheet} chooses another."
            )
        );
        return found;
    }

    private sealed record Exported(string Sheet, Source Text, SheetDoubts Doubts);
}
