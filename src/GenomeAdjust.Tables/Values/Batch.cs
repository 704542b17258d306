using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Tables.Values;

/// <summary>Consecutive rows of some columns of a table, and the memory that holds them.</summary>
internal sealed class Batch(long firstRow, int rows) : IDisposable
{
    /// <summary>A format with columns reads so many rows at once, where it reads few columns.</summary>
    public const int MostRows = 1 << 17;

    private readonly List<IDisposable> owned = [];

    /// <summary>Counted from 0, within the part of the table that is read.</summary>
    public long FirstRow => firstRow;

    public int Rows => rows;

    public List<Cells> Columns { get; } = [];

    /// <summary>How many bytes of the file the batch stands for, for showing progress.</summary>
    public long FileBytes { get; init; }

    /// <summary>Names a row of the batch for a message. It may read the file again.</summary>
    public Func<int, string> Locate { get; init; } = row => $"row {firstRow + row + 1}";

    /// <summary>Copies some whole rows, so that their other columns can be read later. Only text can do this.</summary>
    public Action<ReadOnlySpan<int>, ByteBuffer>? SetAside { get; init; }

    public static int RowsFor(int columns) => columns <= 4 ? MostRows : Math.Max(256, 2 * MostRows / columns);

    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Add(resource);
        return resource;
    }

    /// <summary>One value for each row, freed with the batch.</summary>
    public Scratch<T> Allocate<T>()
        where T : unmanaged => Own(Scratch.Of<T>(rows));

    /// <summary>Adds the columns to a new batch, which is freed where they cannot be made.</summary>
    public Batch With(IEnumerable<Cells> columns)
    {
        try
        {
            Columns.AddRange([.. columns]);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public CellBuilder Build(Column column) => Own(new CellBuilder(column, rows));

    public void Dispose()
    {
        foreach (IDisposable resource in owned)
            resource.Dispose();
        owned.Clear();
    }
}
