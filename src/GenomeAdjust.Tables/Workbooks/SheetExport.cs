using System.Text;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>
/// Writes a sheet as tab-separated text, with a line for each of its rows down to the last filled one.
/// </summary>
internal static class SheetExport
{
    private const long FieldsOfAnySheet = 1 << 26;
    private const int MostFieldsPerCell = 256;
    private const int BufferBytes = 1 << 20;

    private static readonly Dialect Tabs = new(Dialect.Tab);

    /// <summary>Refuses a sheet whose text would be out of all proportion to its filled cells.</summary>
    public static void CheckDensity(Sheet sheet, Source file)
    {
        long width = sheet.FieldOfColumn().Values.Max() + 1;
        if (width * sheet.FilledRows > Math.Max(FieldsOfAnySheet, MostFieldsPerCell * sheet.FilledCells))
            throw file.Bad(
                $"sheet {Wording.Quote(sheet.Name)}",
                $"its {sheet.FilledCells:N0} cells are strewn over {sheet.FilledRows:N0} rows and {width:N0} columns, "
                    + "so it is no table. Copy the table to a sheet of its own."
            );
    }

    public static void Write(Workbook book, Sheet sheet, SoughtColumns sought, SheetDoubts doubts, Sink sink)
    {
        Dictionary<int, int> fieldOfColumn = sheet.FieldOfColumn();
        var merged = new MergedCells(sheet.End.Merged, fieldOfColumn, sought);
        string[] fields = new string[fieldOfColumn.Values.Max() + 1];
        using var text = new ByteBuffer();
        int lines = 0;

        void End(byte mark)
        {
            text.WriteByte(mark);
            if (text.Count < BufferBytes)
                return;
            sink.Write(text.Written);
            text.Count = 0;
        }

        book.ReadSheet(sheet.Index, row =>
        {
            while (lines++ < row.Index)
                End((byte)'\n');
            doubts.Observe(row);
            Array.Fill(fields, "");
            foreach (SheetCell cell in row.Cells)
            {
                int field = fieldOfColumn[cell.Column];
                fields[field] = doubts.Admits(cell, field) ? cell.Text : "";
            }
            merged.Fill(row.Index, fields);
            for (int field = 0; field < fields.Length; field++)
            {
                WriteField(fields[field], text);
                End(field + 1 < fields.Length ? Dialect.Tab : (byte)'\n');
            }
        });
        sink.Write(text.Written);
    }

    /// <summary>Without quotes, a # would start a comment.</summary>
    private static void WriteField(string field, ByteBuffer text)
    {
        if (field is ['#', ..])
            Dialect.WriteQuoted(Encoding.UTF8.GetBytes(field), text);
        else if (field is not "")
            Tabs.Write(Encoding.UTF8.GetBytes(field), text);
    }
}
