using System.Globalization;
using System.IO.Compression;
using System.Text;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Workbooks.Xlsx;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>What a cell stores as the result of its formula.</summary>
internal enum Formula
{
    None,
    WithResult,

    /// <summary>This is also what writers store that calculate nothing.</summary>
    WithZero,
    WithoutResult,
}

/// <summary>A cell that holds a value or a formula. Columns and rows count from 0.</summary>
internal readonly record struct SheetCell(int Column, string Text, Formula Formula = Formula.None);

/// <summary>
/// A row with its filled cells, of which it has at least one. The list is used again for the next row.
/// </summary>
internal readonly record struct SheetRow(int Index, List<SheetCell> Cells, bool IsHidden);

/// <summary>A cell that is merged over several rows.</summary>
internal readonly record struct MergedRange(int Column, int FirstRow, int LastRow);

/// <summary>What is known of a sheet only once its rows have been read.</summary>
/// <param name="Merged">In any order.</param>
/// <param name="AwaitsCalculation">Whether it says that the results of its formulas are yet to be calculated.</param>
internal sealed record SheetEnd(IReadOnlyList<MergedRange> Merged, bool AwaitsCalculation = false);

/// <summary>The sheets of an Excel workbook, in any of its formats.</summary>
internal abstract class Workbook : IDisposable
{
    private static readonly Column Numbers = Column.Number("");

    /// <summary>The oldest format keeps text in code pages, and XML may name one too.</summary>
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>As the tabs show them.</summary>
    public abstract IReadOnlyList<string> SheetNames { get; }

    /// <summary>Whether a file starts as the oldest format does, or is a zip archive that holds a workbook.</summary>
    public static bool IsOne(Source file) =>
        file.Read(0, 4) is [0xd0, 0xcf, 0x11, 0xe0] || MainPartOf(file) is not null;

    public static T Read<T>(Source file, Action<long, string> reserve, Func<Workbook, T> use)
    {
        void Reserve(long bytes) => reserve(bytes, $"the workbook {file.Name}");
        try
        {
            using Workbook book =
                MainPartOf(file) is { } main && main.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
                    ? new XlsxWorkbook(new Package(file, Reserve), main)
                    : new BinaryWorkbook(file, Reserve);
            return use(book);
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException e)
        {
            throw file.Bad("", "the workbook has a password. Save a copy without one.", e);
        }
        catch (Exception e) when (e is not (Fault or OutOfMemoryException or OperationCanceledException))
        {
            // The readers of zip, XML and the binary formats have no one type for a damaged file.
            throw file.Bad(
                "",
                $"the Excel workbook is damaged: {Wording.Printable(e.Message.TrimEnd('.'))}. {FileKinds.Export}",
                e
            );
        }
    }

    /// <summary>A number has all the digits that the workbook stores, whatever its cell shows.</summary>
    public static string TextOf(double number) => CellText.ToString(Numbers, BitConverter.GetBytes(number));

    public static string TextOf(bool truth) => truth ? "TRUE" : "FALSE";

    public static string TextOf(DateTime time) =>
        time.ToString(
            time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF",
            CultureInfo.InvariantCulture
        );

    /// <summary>Hands on the rows of a sheet that hold anything, from the top down.</summary>
    public abstract SheetEnd ReadSheet(int sheet, Action<SheetRow> take);

    public abstract void Dispose();

    /// <summary>The part of a zip archive that lists the sheets, or null.</summary>
    private static string? MainPartOf(Source file)
    {
        if (file.Read(0, 4) is not [(byte)'P', (byte)'K', 3, 4])
            return null;
        try
        {
            using var archive = new ZipArchive(new SourceStream(file));
            return archive
                .Entries.Select(Package.NameOf)
                .FirstOrDefault(name =>
                    name.StartsWith("xl/workbook", StringComparison.OrdinalIgnoreCase)
                    && Path.GetExtension(name).ToLowerInvariant() is ".xml" or ".bin"
                );
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            return null;
        }
    }
}
