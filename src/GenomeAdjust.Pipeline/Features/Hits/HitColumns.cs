using System.Text;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Hits;

/// <summary>
/// The columns of the table of hits: those of all inputs by name, then the new ones, then which file and folder a
/// row came from where there are several, and last the results of its group. A column whose type differs between inputs
/// is text.
/// </summary>
internal sealed class HitColumns
{
    private readonly Dictionary<Input, (Column Column, int Place)[]> ofInput = [];
    private readonly string[] folderKeys = [];
    private readonly int firstNew;
    private readonly bool namesFile;
    private readonly double[][] groupKeys;

    public HitColumns(AdjustedRows rows, TextTypes types)
    {
        JobPlan plan = rows.Plan;
        var all = new OrderedDictionary<(string Name, int Repeat), Column>();
        foreach (Input input in plan.Inputs.Files)
        {
            Table table = plan.Open(input);
            var seen = new Dictionary<string, int>();
            ofInput[input] =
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
            if (table.NestedNames is [_, ..] nested)
                plan.Warnings.Add(
                    "nested columns",
                    $"The table of hits leaves out the lists, maps or structs in {Wording.List(nested)}. "
                        + "An output of -o has them."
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
        GroupColumn[] ofGroups = [.. GroupColumns(rows).DistinctBy(column => column.Name)];
        Column[] groupColumns = [.. ofGroups.Select(column => FamilyTable.PValueColumn(column.Name, plan.Options))];
        groupKeys = [.. ofGroups.Select(column => column.Keys())];
        All =
        [
            .. all.Values.MakingWayFor(groupColumns, "the hits", plan.Warnings),
            .. plan.NewColumns.Select(rows.AsWritten),
            .. folderKeys.Concat(namesFile ? ["file"] : []).Select(Column.Text),
            .. groupColumns,
        ];
    }

    public Column[] All { get; }

    public void Add(Hit hit, CellBuilder[] cells)
    {
        Input input = hit.Input;
        List<ReadOnlyMemory<byte>?> row = hit.Record.Split();
        (Column Column, int Place)[] own = ofInput[input];
        int rows = cells[0].Count + 1;
        int next = firstNew + row.Count - own.Length;
        for (int c = 0; c < row.Count; c++)
        {
            if (row[c] is not { } cell)
                continue;
            int place = c < own.Length ? own[c].Place : firstNew + c - own.Length;
            Column from = c < own.Length ? own[c].Column : All[place];
            if (from.Kind == All[place].Kind && from.Width == All[place].Width)
                cells[place].Add(cell.Span);
            else if (from.Kind == Kind.Text && All[place].Kind != Kind.Text)
                TextTypes.Add(cells[place], from, All[place], cell.Span);
            else
                cells[place].Add(Encoding.UTF8.GetBytes(CellText.ToString(from, cell.Span)));
        }
        foreach (string key in folderKeys)
            cells[next++].Add(input.FolderKey(key)?.Value);
        if (namesFile)
            cells[next].Add(input.RelativePath);
        for (int c = 0; c < groupKeys.Length; c++)
            cells[cells.Length - groupKeys.Length + c].Add(groupKeys[c][hit.Record.Group]);
        foreach (CellBuilder column in cells)
        {
            if (column.Count < rows)
                column.AddNull();
        }
    }

    private static IEnumerable<GroupColumn> GroupColumns(AdjustedRows rows) =>
        from study in rows.Options.Features.OfType<TwoLevelFeature>()
        from source in rows.Plan.PColumns.Index()
        from method in rows.Options.Deciding
        let groups = study.Results(rows, source.Index, method)
        from column in new[] { groups.PColumn, groups.AdjustedColumn, groups.ThresholdColumn }
        select rows.Plan.PColumns.Length == 1 ? column : column with { Name = $"{source.Item.Name}_{column.Name}" };
}
