using System.Text;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scanning;

/// <summary>
/// A column of a batch, or a value that is the same for a whole file: a partition key, or the file's name.
/// </summary>
internal sealed record Source(int Index, string? Constant = null)
{
    public Cells Of(Batch batch)
    {
        if (Index >= 0)
            return batch.Columns[Index];
        CellBuilder cells = batch.Build(Column.Text(""));
        if (batch.Rows == 0)
            return cells.Cells;
        cells.Add(Constant);
        cells.Repeat(batch.Rows - 1);
        return cells.Cells;
    }
}

/// <summary>Finds in one input each column that the options name.</summary>
internal sealed class ScanColumns
{
    private readonly List<int> read = [];
    private readonly Input input;

    public ScanColumns(JobPlan plan, Input input, Table table)
    {
        (this.input, Table) = (input, table);
        JobOptions options = plan.Options;
        Values =
        [
            .. plan.PColumns.Select(p =>
                (
                    Numbers(p.Name, options.PColumns.Names.Count > 0 ? "--p-column" : "The first input's p column")!,
                    Numbers(p.Exponent, "--exponent-column"),
                    p.Twin is not null && table.Find(p.Twin.Name) is not null
                        ? Numbers(p.Twin.Name, "--p-column")
                        : null
                )
            ),
        ];
        Groups =
        [
            .. options.PerFile ? [new Source(-1, input.RelativePath)] : Array.Empty<Source>(),
            .. options.By.Select(name => Named(name, "--by")),
        ];
        Filters =
        [
            .. options
                .Where.Select(filter => (Source: Named(filter.Column, "--where"), filter.Values))
                .Where(filter => !filter.Values.Contains("*"))
                .Select(filter => (filter.Source, filter.Values.Select(Encoding.UTF8.GetBytes).ToArray())),
        ];
        Set = options.Sets is null ? null : Named(options.Sets, "--sets");
        Weights = Numbers(options.Weights, "--weights");
        Tests = Numbers(options.TestsColumn, "--tests-column");

        bool modelChosen = options
            .By.Concat(options.Where.Select(filter => filter.Column))
            .Any(name => Table.SameName(name, "TEST"));
        Model = modelChosen ? null : Optional("TEST");
        RowKinds =
        [
            .. SummaryRows
                .Columns.Where(name => !options.By.Any(by => Table.SameName(by, name)))
                .Where(name =>
                    name != "TEST"
                    || options.Where.Any(filter =>
                        Table.SameName(filter.Column, name) && filter.Values is ["*"] or [_, _, ..]
                    )
                )
                .Select(Optional)
                .OfType<Source>(),
        ];
        OwnAdjusted =
        [
            .. plan.OwnAdjusted.Select(name =>
                name is not null && table.Columns.Count(column => column.Name == name && column.HoldsNumbers) == 1
                    ? At(table.Find(name)!.Value)
                    : null
            ),
        ];
        Identity =
            Has("rsid") && Has("variant") && Has("molecular_trait_id")
                ? [Optional("variant")!, Optional("molecular_trait_id")!]
                : [];
        Typed = table is TextTable && plan.NeedsTypes ? [.. Enumerable.Range(0, table.Columns.Count).Select(At)] : [];
    }

    public Table Table { get; }

    /// <summary>The table's columns that the sources stand for.</summary>
    public IReadOnlyList<int> Read => read;

    public (Source Value, Source? Exponent, Source? Twin)[] Values { get; }
    public Source[] Groups { get; }
    public (Source Source, byte[][] Values)[] Filters { get; }
    public Source? Set { get; }
    public Source? Weights { get; }
    public Source? Tests { get; }

    /// <summary>The TEST column of PLINK and REGENIE, unless the user has dealt with it.</summary>
    public Source? Model { get; }

    /// <summary>The columns that may mark <see cref="SummaryRows"/>.</summary>
    public Source[] RowKinds { get; }

    /// <summary>For each p column, the file's own adjusted values, if it has them.</summary>
    public Source?[] OwnAdjusted { get; }

    /// <summary>What makes a test in the eQTL Catalogue, which repeats it for each rsid.</summary>
    public Source[] Identity { get; }

    /// <summary>Every column, where text will become Parquet.</summary>
    public Source[] Typed { get; }

    private bool Has(string name) =>
        Table.Columns.Count(column => Table.SameName(column.Name, name) && column.Kind == Kind.Text) == 1;

    private Source? Optional(string name) => Has(name) ? At(Table.Find(name)!.Value) : null;

    private Source Named(string name, string option) =>
        Table.Find(name) is null && input.TryPartition(name, out string? value)
            ? new Source(-1, value)
            : At(Table.Require(name, option));

    private Source? Numbers(string? name, string option) =>
        name is null ? null : At(Table.RequireNumbers(name, option));

    private Source At(int column)
    {
        // Few columns are named, and those of a whole table come once each, so the search stays short.
        int index = read.IndexOf(column, 0, Math.Min(read.Count, 256));
        if (index < 0)
            read.Add(column);
        return new Source(index < 0 ? read.Count - 1 : index);
    }
}
