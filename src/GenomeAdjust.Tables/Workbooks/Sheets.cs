using System.Globalization;
using System.Text;
using ExcelDataReader;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>A sheet that holds anything.</summary>
/// <param name="Name">As its tab shows it.</param>
/// <param name="Columns">From the first column with a value to the last.</param>
/// <param name="FirstRows">The text of its first rows that are not empty.</param>
internal sealed record Sheet(string Name, Range Columns, List<string[]> FirstRows);

/// <summary>Reads the sheets of an Excel workbook, in its present format or in the older binary one.</summary>
internal sealed class Sheets(Source file)
{
    private const int TopRows = 20;

    /// <summary>
    /// The older format keeps text in code pages, and the reader asks for one even where it needs none.
    /// </summary>
    static Sheets() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public List<Sheet> List()
    {
        List<Sheet> sheets = [];
        Read(reader =>
        {
            do
            {
                if (Survey(reader) is { } sheet)
                    sheets.Add(sheet);
            } while (reader.NextResult());
        });
        return sheets;
    }

    /// <summary>Writes a line of tab-separated text for each row, also for the empty ones.</summary>
    public void Export(Sheet sheet, SoughtColumns sought, Sink sink) =>
        Read(reader =>
        {
            while (reader.Name != sheet.Name && reader.NextResult()) { }
            var dialect = new Dialect(Dialect.Tab);
            using var text = new ByteBuffer();
            var merged = new MergedCells(reader.MergeCells, sheet.Columns, sought);
            string[] cells = new string[sheet.Columns.End.Value - sheet.Columns.Start.Value];
            for (int row = 0; reader.Read(); row++)
            {
                for (int column = 0; column < cells.Length; column++)
                    cells[column] = Cell(reader, sheet.Columns.Start.Value + column);
                merged.Fill(row, cells);
                for (int column = 0; column < cells.Length; column++)
                {
                    if (cells[column] is ['#', ..])
                        Dialect.WriteQuoted(Encoding.UTF8.GetBytes(cells[column]), text);
                    else if (cells[column] is not "")
                        dialect.Write(Encoding.UTF8.GetBytes(cells[column]), text);
                    text.WriteByte(column + 1 < cells.Length ? Dialect.Tab : (byte)'\n');
                }
                if (text.Count < 1 << 20)
                    continue;
                sink.Write(text.Written);
                text.Count = 0;
            }
            sink.Write(text.Written);
        });

    private static Sheet? Survey(IExcelDataReader reader)
    {
        int first = int.MaxValue;
        int end = 0;
        List<string[]> top = [];
        while (reader.Read())
        {
            int[] used = [.. Enumerable.Range(0, reader.FieldCount).Where(column => !reader.IsDBNull(column))];
            if (used is [])
                continue;
            first = Math.Min(first, used[0]);
            end = Math.Max(end, used[^1] + 1);
            if (top.Count < TopRows)
                top.Add([.. used.Select(column => Cell(reader, column))]);
        }
        return end == 0 ? null : new Sheet(reader.Name, first..end, top);
    }

    /// <summary>A number has all the digits that the workbook stores, whatever its cell shows.</summary>
    private static string Cell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            double number => CellText.ToString(Column.Number(""), BitConverter.GetBytes(number)),
            bool truth => truth ? "TRUE" : "FALSE",
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            ),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

    private void Read(Action<IExcelDataReader> use)
    {
        using var stream = new SourceStream(file);
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
            use(reader);
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException e)
        {
            throw file.Bad("", "the workbook has a password. Save a copy without one.", e);
        }
        catch (Exception e) when (e is not (Fault or OutOfMemoryException))
        {
            // The reader has no one type for a damaged file.
            throw file.Bad(
                "",
                $"it cannot be read as an Excel workbook: {e.Message.TrimEnd('.')}. {FileKinds.Export}",
                e
            );
        }
    }
}
