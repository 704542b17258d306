using System.Text;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Fetching;

/// <summary>The columns that end a table of rows.</summary>
/// <param name="Columns">Their names and types.</param>
/// <param name="Add">Adds a cell to each, given the <see cref="Hit.Group"/> of a row.</param>
internal sealed record LastColumns(Column[] Columns, Action<int, Span<CellBuilder>> Add);

/// <summary>
/// The columns of a table of hits or loci: those of all inputs by name, then the new ones, then which file and folder a
/// row came from where there are several, and last the table's own. A column whose type differs between inputs is text.
/// </summary>
internal sealed class HitColumns
{
    private readonly Dictionary<Source, (Column Column, int Place)[]> ofInput = [];
    private readonly string[] folderKeys = [];
    private readonly int firstNew;
    private readonly bool namesFile;
    private readonly bool numbersRows;
    private readonly Column[] columns;
    private readonly LastColumns last;

    private HitColumns(AdjustedRows rows, OutputFormat format, string name, LastColumns last)
    {
        this.last = last;
        JobPlan plan = rows.Plan;
        TextTypes types = format.IsTyped ? ColumnTypes.Of(rows) : new([]);
        numbersRows = format.RefersToRowsOf(plan.FirstTable);
        var all = new OrderedDictionary<(string Name, int Repeat), Column>();
        foreach (Input input in plan.Inputs.Files)
        {
            Table table = plan.Open(input);
            var seen = new Dictionary<string, int>();
            ofInput[input.File] =
            [
                .. table
                    .PlainColumns.Select(index => table.Columns[index])
                    .Select(column =>
                    {
                        (string, int) key = (column.Name, seen[column.Name] = seen.GetValueOrDefault(column.Name) + 1);
                        Column written = types.Of(column);
                        if (!all.TryAdd(key, written) && !all[key].HasTypeOf(written))
                            all[key] = Column.Text(column.Name);
                        return (column, all.IndexOf(key));
                    }),
            ];
            if (!numbersRows && table.NestedNames is [_, ..] nested)
                plan.Warnings.Add(
                    Concern.NestedColumns,
                    $"The table of {name} leaves out the lists, maps or structs in {Wording.List(nested)}. "
                        + "The adjusted table keeps them."
                );
        }
        firstNew = all.Count;
        namesFile = plan.Inputs.IsDataset;
        if (namesFile)
            folderKeys =
            [
                .. plan
                    .Inputs.Files.SelectMany(input => input.FolderKeys)
                    .Select(key => key.Name)
                    .Distinct()
                    .Where(key => !all.ContainsKey((key, 1))),
            ];
        columns =
        [
            .. all.Values.MakingWayFor(last.Columns, $"the {name}", plan.Warnings),
            .. plan.NewColumns.Select(rows.AsWritten),
            .. folderKeys.Concat(namesFile ? ["file"] : []).Select(Column.Text),
            .. numbersRows ? [Column.RowNumber] : Array.Empty<Column>(),
            .. last.Columns,
        ];
    }

    public static Need Needs(string path) =>
        Need.AllColumns | (Format.NamesTyped(path) ? Need.ColumnTypes : Need.Nothing);

    /// <summary>Writes the rows that the <see cref="RowFetch"/> of that name has stored.</summary>
    public static void Write(AdjustedRows rows, TableOutput output, string name, LastColumns last)
    {
        var table = new HitColumns(rows, output.Format, name, last);
        PendingRows Pending(HitMerge some) =>
            new(some.Rows, cells => some.Visit((input, hit, row) => table.Add(input, hit, row, cells)));
        output.WriteInParallel(table.columns, most => HitMerge.Of(rows.Shards, name, most).Select(Pending));
    }

    private static void Convert(ReadOnlySpan<byte> cell, Column from, Column to, CellBuilder cells)
    {
        if (from.Kind == to.Kind && from.Width == to.Width)
            cells.Add(cell);
        else if (from.Kind == Kind.Text && to.Kind != Kind.Text)
            TextTypes.Add(cells, from, to, cell);
        else
            cells.Add(Encoding.UTF8.GetBytes(CellText.ToString(from, cell)));
    }

    private void Add(Input input, Hit hit, ReadOnlySpan<byte> row, CellBuilder[] cells)
    {
        int rows = cells[0].Count + 1;
        foreach ((Column from, int place) in ofInput[input.File])
        {
            if (HitList.TakeCell(ref row, out ReadOnlySpan<byte> cell))
                Convert(cell, from, columns[place], cells[place]);
        }
        int next = firstNew;
        for (; !row.IsEmpty; next++)
        {
            if (HitList.TakeCell(ref row, out ReadOnlySpan<byte> cell))
                cells[next].Add(cell);
        }
        foreach (string key in folderKeys)
            cells[next++].Add(input.FolderKey(key)?.Value);
        if (namesFile)
            cells[next].Add(input.RelativePath);
        if (numbersRows)
            cells[next].AddValue(hit.Row);
        last.Add(hit.Group, cells.AsSpan(^last.Columns.Length));
        foreach (CellBuilder column in cells)
        {
            if (column.Count < rows)
                column.AddNull();
        }
    }
}
