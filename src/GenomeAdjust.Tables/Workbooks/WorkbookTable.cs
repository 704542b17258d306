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
        : base(exported.Text, TextStart.Read(exported.Text, settings), settings) => sheet = exported.Sheet;

    public override Format Format => WorkbookFormat.Instance;

    public override string Description =>
        $"Excel workbook, sheet {Wording.Quote(sheet)}{(Layout.Header is null ? ", no header" : "")}";

    /// <summary>Whether a file starts as the older format does, or is a zip archive that holds a workbook.</summary>
    public static bool IsWorkbook(Source file) =>
        file.Read(0, 4) switch
        {
            [0xd0, 0xcf, 0x11, 0xe0] => true,
            [(byte)'P', (byte)'K', 3, 4] => XlsxArchive.IsWorkbook(file),
            _ => false,
        };

    public static new WorkbookTable Open(Source file, ReadSettings settings) =>
        new(
            Exports.GetValue(file, _ => Export(file, settings)),
            settings with
            {
                LegacyEncoding = null,
                Layout = settings.Layout with { Separator = Dialect.Tab },
            }
        );

    private static Exported Export(Source file, ReadSettings settings)
    {
        // The reader keeps all distinct texts of the workbook in memory.
        settings.Reserve(4 * file.Length, $"the workbook {file.Name}");
        bool isArchive = XlsxArchive.IsWorkbook(file);
        if (isArchive)
            XlsxArchive.VerifyChecksums(file);
        var sheets = new Sheets(file);
        Sheet chosen = Choose(sheets.List(), file, settings);
        if (isArchive && XlsxArchive.CountUncalculated(file) is > 0 and var count)
            settings.Warn(
                new Warning(
                    Concern.UncalculatedFormulas,
                    $"{file.Name}: the workbook stores no result for {Wording.Count(count, "formula")}, and such a "
                        + "cell is read as missing. Open and save it in a spreadsheet program first."
                )
            );
        Source text = file.Derive(settings.Storage.TempFolder, sink => sheets.Export(chosen, settings.Sought, sink));
        return new(chosen.Name, text);
    }

    private static Sheet Choose(List<Sheet> sheets, Source file, ReadSettings settings)
    {
        string Choices(IEnumerable<Sheet> some) => Setting.Sheet.With(some.Select(sheet => sheet.Name));
        if (sheets is [])
            throw file.Bad("", "every sheet of the workbook is empty.");
        if (settings.Layout.Sheet is { } name)
            return sheets.Find(sheet => sheet.Name == name)
                ?? sheets.Find(sheet => Table.SameName(sheet.Name, name))
                ?? throw Fault.Usage(
                    $"{Setting.Sheet}: {file.Name} has no sheet {Wording.Quote(name)} that holds anything. Choose one: "
                        + $"{Choices(sheets)}"
                );
        if (sheets is [var only])
            return only;
        Sheet[] candidates = [.. sheets.Where(sheet => HoldsTests(sheet, settings))];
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

    /// <summary>A sheet of notes may name the p column too, but has no numbers below the name.</summary>
    private static bool HoldsTests(Sheet sheet, ReadSettings settings) =>
        sheet
            .FirstRows.SkipWhile(row => settings.Sought.Tested(row) is [])
            .Skip(1)
            .Any(row => row.Any(Text.Layouts.SampleLine.IsNumber));

    private sealed record Exported(string Sheet, Source Text);
}
