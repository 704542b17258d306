using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>
/// A column of a batch, or a value that is the same for a whole file: a folder key, or the file's name.
/// </summary>
internal sealed record ColumnRef(int Index, string? Constant = null, string Name = "")
{
    public Cells Of(Batch batch)
    {
        if (Index >= 0)
            return batch.Columns[Index];
        CellBuilder cells = batch.Build(Column.Text(Name));
        if (batch.Rows == 0)
            return cells.Cells;
        cells.Add(Constant);
        cells.Repeat(batch.Rows - 1);
        return cells.Cells;
    }
}

/// <summary>Finds columns in one input, and gathers those that a pass over it must read.</summary>
internal sealed class InputColumns(Input input, Table table)
{
    private readonly List<int> wanted = [];
    private readonly Dictionary<int, ColumnRef> found = [];

    public Input Input => input;

    public Table Table => table;

    /// <summary>The batches of the columns that have been asked for.</summary>
    public Flow<Batch> Read() => table.Read(wanted);

    /// <summary>The same for the scan.</summary>
    public Flow<Batch> ReadFirst() => table.ReadFirst(wanted);

    /// <summary>A column of any plain type, or else a folder key.</summary>
    public ColumnRef Named(NamedColumn column) =>
        table.Find(column.Name) is null && input.FolderKey(column.Name) is { } key
            ? new ColumnRef(-1, key.Value, key.Name)
            : At(table.Require(column.Name, column.NamedBy.Name));

    public ColumnRef Numbers(NamedColumn column) => At(table.RequireNumbers(column.Name, column.NamedBy.Name));

    public bool HasText(string name) =>
        table.Columns.Count(column => Table.SameName(column.Name, name) && column.Kind == Kind.Text) == 1;

    /// <summary>A column of text, or null where the input has none of that name.</summary>
    public ColumnRef? OptionalText(string name) => HasText(name) ? At(table.Find(name)!.Value) : null;

    /// <summary>A column that can hold numbers, or null where the input has not just one of that name.</summary>
    public ColumnRef? OptionalNumbers(string name) =>
        table.Columns.Count(column => column.Name == name) == 1
        && table.Find(name) is { } index
        && table.Columns[index].HoldsNumbers
            ? At(index)
            : null;

    public ColumnRef At(int column)
    {
        if (found.TryAdd(column, new ColumnRef(wanted.Count)))
            wanted.Add(column);
        return found[column];
    }
}
