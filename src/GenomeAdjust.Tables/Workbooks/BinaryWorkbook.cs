using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Text;

namespace GenomeAdjust.Tables.Workbooks;

/// <summary>The binary formats .xls and .xlsb. Their reader does not tell formulas from values.</summary>
internal sealed class BinaryWorkbook : Workbook
{
    /// <summary>Twice the cells of a sheet in .xls. The reader visits the empty ones too.</summary>
    private const long CellsOfAnyFile = 1 << 25;

    private readonly Source file;
    private readonly SourceStream stream;
    private readonly IExcelDataReader reader;
    private readonly List<string> names = [];
    private readonly long storedBytes;

    public BinaryWorkbook(Source file, Action<long> reserve)
    {
        this.file = file;
        stream = new SourceStream(file);
        try
        {
            storedBytes = file.Read(0, 1) is [(byte)'P'] ? VerifyArchive(reserve) : VerifyCompoundFile();

            // The reader keeps all distinct texts of the workbook in memory.
            reserve(4 * file.Length);
            reader = ExcelReaderFactory.CreateReader(stream);
            for (bool hasSheet = reader.ResultsCount > 0; hasSheet; hasSheet = reader.NextResult())
                names.Add(reader.Name);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public override IReadOnlyList<string> SheetNames => names;

    public override SheetEnd ReadSheet(int sheet, Action<SheetRow> take)
    {
        reader.Reset();
        for (int passed = 0; passed < sheet; passed++)
            reader.NextResult();
        if ((long)reader.RowCount * Math.Max(1, reader.FieldCount) > Math.Max(CellsOfAnyFile, 16 * storedBytes))
            throw file.Bad(
                $"sheet {Wording.Quote(reader.Name)}",
                $"it spans {reader.RowCount:N0} rows and {reader.FieldCount:N0} columns, nearly all of them empty. "
                    + FileKinds.Export
            );
        List<SheetCell> cells = [];
        for (int row = 0; reader.Read(); row++)
        {
            cells.Clear();
            for (int column = 0; column < reader.FieldCount; column++)
            {
                if (reader.GetValue(column) is { } value && TextOfValue(value) is [_, ..] text)
                    cells.Add(new(column, text));
            }
            if (cells.Count > 0)
                take(new(row, cells, IsHidden: reader.RowHeight == 0));
        }
        return new([
            .. (reader.MergeCells ?? []).Select(range => new MergedRange(range.FromColumn, range.FromRow, range.ToRow)),
        ]);
    }

    public override void Dispose()
    {
        reader.Dispose();
        stream.Dispose();
    }

    private static string? TextOfValue(object value) =>
        value switch
        {
            double number => TextOf(number),
            bool truth => TextOf(truth),
            DateTime time => TextOf(time),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    /// <summary>
    /// Returns the length of an .xls file. Its header counts the sectors of four tables, for which the reader makes room
    /// unchecked.
    /// </summary>
    private long VerifyCompoundFile()
    {
        byte[] header = file.Read(0, 76);
        int[] placesOfCounts = [40, 44, 64, 72];
        return header.Length == 76
            && BitConverter.ToUInt16(header, 30) is (9 or 12) and var sectorBits
            && placesOfCounts.All(place => (long)BitConverter.ToUInt32(header, place) << sectorBits <= file.Length)
            ? file.Length
            : throw new InvalidDataException("its header claims more than the file holds");
    }

    /// <summary>Checks the sums of all parts, and returns their size once they are unpacked.</summary>
    private long VerifyArchive(Action<long> reserve)
    {
        using var archive = new ZipArchive(new SourceStream(file));
        foreach (ZipArchiveEntry part in archive.Entries)
        {
            if (part.Name.StartsWith("sharedStrings", StringComparison.OrdinalIgnoreCase))
                reserve(4 * part.Length);
            using var content = new ZipMember(part);
            content.CopyTo(Stream.Null);
        }
        return archive.Entries.Sum(part => part.Length);
    }
}
