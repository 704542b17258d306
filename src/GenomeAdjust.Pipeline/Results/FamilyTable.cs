using System.Globalization;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Results;

/// <summary>
/// A table with a row for each family of each p column. There may be millions of families, so its columns are read side
/// by side from lists that are never held whole.
/// </summary>
internal sealed class FamilyTable
{
    private readonly JobOptions options;
    private readonly List<Column> columns = [];
    private readonly List<Func<double>> values = [];
    private readonly List<System.Collections.IEnumerator> cursors = [];

    private int startOfMethods;

    private FamilyTable(JobOptions options) => this.options = options;

    /// <summary>
    /// <paramref name="describe"/> adds the columns for one p column. Those that name the family come first.
    /// </summary>
    public static void Write(
        ScannedRows rows,
        Labelling labelling,
        TableOutput output,
        Action<FamilyTable, int> describe
    )
    {
        JobOptions options = rows.Options;
        FamilyTable Described(int pColumn)
        {
            var table = new FamilyTable(options);
            describe(table, pColumn);
            return table;
        }
        Column[] keys =
        [
            .. options.PerFile ? [Column.Text("file")] : Array.Empty<Column>(),
            .. options.By.Append(labelling.Within?.Name).OfType<string>().Select(name => KeyColumn(rows.Plan, name)),
        ];
        IEnumerable<List<string?>> Names() =>
            keys is [] ? [new List<string?>()] : rows.Labels(labelling).All.Select(label => Label.Parts(label.Span));
        PColumn[] described = rows.Plan.ColumnsWithOwnFamilies;
        Column[] source = described.Length > 1 ? [Column.Text("p_column")] : [];
        output.Write(
            [.. keys, .. source, .. Described(0).columns],
            from pColumn in described.Index()
            let table = Described(pColumn.Index)
            from name in Names()
            select new Row(table, source is [] ? name : [.. name, pColumn.Item.Name]),
            (row, cells) =>
            {
                for (int k = 0; k < row.Keys.Count; k++)
                {
                    if (k < keys.Length && keys[k].Kind == Kind.Signed && row.Keys[k] is { } digits)
                        cells[k].AddValue(long.Parse(digits, CultureInfo.InvariantCulture));
                    else
                        cells[k].Add(row.Keys[k]);
                }
                row.Table.AddNextRow(cells.AsSpan(row.Keys.Count));
            }
        );
    }

    /// <summary>
    /// A cursor over a list with an entry for each family. It stands on the family of the row being written.
    /// </summary>
    public IEnumerator<T> Follow<T>(Func<IEnumerable<T>> list)
    {
        // The list is not asked for until a row is.
        IEnumerator<T> Entries()
        {
            foreach (T entry in list())
                yield return entry;
        }
        IEnumerator<T> cursor = Entries();
        cursors.Add(cursor);
        return cursor;
    }

    public Func<double> FollowNumbers(Func<IEnumerable<double>> list)
    {
        IEnumerator<double> cursor = Follow(list);
        return () => cursor.Current;
    }

    public void Integer(string name, Func<double> value) => Add(Column.Integer(name), value);

    public void Number(string name, Func<double> value) => Add(Column.Number(name), value);

    public void PValue(string name, Func<double> key) => Add(PValueColumn(name, options), key);

    public void PValue(GroupColumn column) => PValue(column.Name, FollowNumbers(column.Keys));

    /// <summary>Says that the columns from here on are the results of methods.</summary>
    public void StartMethods() => startOfMethods = columns.Count;

    /// <summary>A number that describes the p-values themselves, and so stands before those results.</summary>
    public void NumberBeforeMethods(string name, Func<double> value)
    {
        columns.Insert(startOfMethods, Column.Number(name));
        values.Insert(startOfMethods++, value);
    }

    /// <summary>A column of the groups' p-values, which are plain unless another scale is asked for.</summary>
    public static Column PValueColumn(string name, JobOptions options) =>
        options.OutputScale is PValueScale.NegativeLog10 and var scale
            ? Column.PValue($"{name}_neglog10", scale)
            : Column.PValue(name, PValueScale.P);

    /// <summary>A key is text, unless it is an integer in every input.</summary>
    private static Column KeyColumn(JobPlan plan, string name)
    {
        Column? Source(Table table) => table.Find(name) is { } index ? table.Columns[index] : null;
        bool isInteger = plan.Inputs.Files.Select(plan.Open).All(table => Source(table)?.Kind == Kind.Signed);
        return (isInteger ? Column.Integer(name) : Column.Text(name)) with
        {
            Origin = Source(plan.FirstTable)?.Origin is { } origin ? origin with { IsKey = true } : null,
        };
    }

    private void Add(Column column, Func<double> value)
    {
        columns.Add(column);
        values.Add(value);
    }

    private void AddNextRow(Span<CellBuilder> cells)
    {
        cursors.ForEach(cursor => cursor.MoveNext());
        for (int c = 0; c < columns.Count; c++)
        {
            double value = values[c]();
            if (columns[c].Kind == Kind.Signed && !double.IsNaN(value))
                cells[c].AddValue((long)value);
            else
                cells[c].Add(value);
        }
    }

    private readonly record struct Row(FamilyTable Table, List<string?> Keys);
}
