using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>The first rows of some columns of a table, from which its columns and scales are judged.</summary>
internal sealed class TableSample : IDisposable
{
    public const int MostRows = 20_000;
    private const int MostCells = 200_000;
    private const int MostBatches = 8;
    private const int EnoughValues = 1000;
    private readonly Table table;
    private readonly Dictionary<int, CellBuilder> columns;

    /// <summary>Reads until the first of the columns has enough values, or the sample is full.</summary>
    public TableSample(Table table, params IEnumerable<int> wanted)
        : this(table, [.. wanted.Distinct()], MostRows, EnoughValues) { }

    private TableSample(Table table, int[] indexes, int rows, int enoughValues)
    {
        this.table = table;
        int room = Math.Min(rows, MostCells / indexes.Length + 10);
        columns = indexes.ToDictionary(index => index, index => new CellBuilder(table.Columns[index], room));
        try
        {
            foreach (Batch read in table.Whole.Quietly().ReadStart(indexes, room).OneByOne().Take(MostBatches))
            {
                using Batch batch = read;
                int taken = Math.Min(batch.Rows, room);
                foreach ((int index, Cells cells) in indexes.Zip(batch.Columns))
                    columns[index].AddRange(cells.Slice(0, taken));
                Rows += taken;
                if ((room -= taken) == 0 || (Rows >= enoughValues && Values(indexes[0]).Length >= enoughValues))
                    break;
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public int Rows { get; }

    public Cells this[int column] => columns[column].Cells;

    /// <summary>
    /// Some first rows, as evidence. Null where they cannot be read: the job may only carry these columns along, so
    /// they must not stop it, and the scan reports a fault in any that it needs.
    /// </summary>
    public static TableSample? Try(Table table, IEnumerable<int> wanted, int rows = EnoughValues) =>
        Try(table, wanted, rows, int.MaxValue);

    /// <summary>The same, but it reads on until the first of the columns has enough values.</summary>
    public static TableSample? WithValues(Table table, IEnumerable<int> wanted) =>
        Try(table, wanted, MostRows, EnoughValues);

    /// <summary>A number for each row, NaN where it has none.</summary>
    public double[] Numbers(int column) => CellNumbers.ToArray(this[column]);

    /// <summary>The finite numbers of a column.</summary>
    public double[] Values(int column) => Array.FindAll(Numbers(column), double.IsFinite);

    /// <summary>The cells that are not missing, as text.</summary>
    public string[] Texts(int column) => [.. Labels(column).Where(text => !NumberText.IsMissing(text))];

    /// <summary>The cells that are no numbers, no bounds and not missing.</summary>
    public int CountWords(int column)
    {
        Cells cells = this[column];
        return Numbers(column)
            .Index()
            .Where(cell => double.IsNaN(cell.Item))
            .Select(cell => CellText.ToString(cells, cell.Index))
            .Count(text => !NumberText.IsMissing(text) && NumberText.ParseLeniently(text) is null);
    }

    /// <summary>The text of each row, which is empty for a null.</summary>
    public IEnumerable<string> Labels(int column)
    {
        Cells cells = this[column];
        return Enumerable.Range(0, cells.Count).Select(row => CellText.ToString(cells, row));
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

    private static TableSample? Try(Table table, IEnumerable<int> wanted, int rows, int enoughValues)
    {
        try
        {
            return wanted.Distinct().ToArray() is [_, ..] indexes ? new(table, indexes, rows, enoughValues) : null;
        }
        catch (Fault fault) when (fault is not RemoteFault)
        {
            return null;
        }
    }
}
