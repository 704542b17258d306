using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>The first rows of some columns of a table, from which its columns and scales are judged.</summary>
internal sealed class TableSample : IDisposable
{
    private const int MostRows = 20_000;
    private const int MostCells = 200_000;
    private const int MostBatches = 8;
    private const int EnoughValues = 1000;
    private readonly Table table;
    private readonly Dictionary<int, CellBuilder> columns;

    /// <summary>Reads until the first of the columns has enough values, or the sample is full.</summary>
    public TableSample(Table table, params IEnumerable<int> wanted)
    {
        this.table = table;
        int[] indexes = [.. wanted.Distinct()];
        int room = Math.Min(MostRows, MostCells / indexes.Length + 10);
        columns = indexes.ToDictionary(index => index, index => new CellBuilder(table.Columns[index], room));
        try
        {
            foreach (Batch read in table.Whole.Read(indexes).OneByOne().Take(MostBatches))
            {
                using Batch batch = read;
                int rows = Math.Min(batch.Rows, room);
                foreach ((int index, Cells cells) in indexes.Zip(batch.Columns))
                    columns[index].AddRange(cells.Slice(0, rows));
                if ((room -= rows) == 0 || Values(indexes[0]).Length >= EnoughValues)
                    break;
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Cells this[int column] => columns[column].Cells;

    /// <summary>A number for each row, NaN where it has none.</summary>
    public double[] Numbers(int column)
    {
        double[] numbers = new double[this[column].Count];
        CellNumbers.ReadLeniently(this[column], numbers, DecimalMark.Either);
        return numbers;
    }

    /// <summary>The finite numbers of a column.</summary>
    public double[] Values(int column) => Array.FindAll(Numbers(column), double.IsFinite);

    /// <summary>The cells that are not missing, as text.</summary>
    public string[] Texts(int column)
    {
        Cells cells = this[column];
        return
        [
            .. Enumerable
                .Range(0, cells.Count)
                .Where(row => !cells.Span.IsNull(row))
                .Select(row => CellText.ToString(cells.Column, cells.Span[row]))
                .Where(text => !NumberText.IsMissing(text)),
        ];
    }

    /// <summary>A key for each row, NaN where it has no valid p-value. The sample must hold the column.</summary>
    public double[] Keys(PColumn column)
    {
        Cells[] cells = [.. column.IndexesIn(table).Select(index => this[index])];
        double[] keys = new double[cells[0].Count];
        column.ReadLeniently(cells[0], cells.ElementAtOrDefault(1), keys);
        return keys;
    }

    public void Dispose()
    {
        foreach (CellBuilder column in columns.Values)
            column.Dispose();
    }
}
