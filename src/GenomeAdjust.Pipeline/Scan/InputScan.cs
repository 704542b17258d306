using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>Where the values of a p column lie in a batch.</summary>
internal sealed record PColumnRefs(PColumn Column, ColumnRef Value, ColumnRef? Exponent, ColumnRef? Twin);

/// <summary>All that the scan reads from one input. Making it shows whether the input has the columns.</summary>
internal sealed class InputScan
{
    public InputScan(JobPlan plan, Input input, Table table, IEnumerable<ScanPart> parts)
    {
        Options = plan.Options;
        EndsWithScan = plan.Demand.EndsWithScan;
        StoresAllKeys = !plan.Demand.OnlyUpToAlpha;
        SmallKeysUpTo = plan.Demand.StoresSmallKeys ? Options.Alpha : null;
        Columns = new InputColumns(input, table);
        string namedBy = Options.PColumns.Names.Count > 0 ? Setting.PColumn.Name : "The first input's p column";
        PColumns =
        [
            .. plan.PColumns.Select(p => new PColumnRefs(
                p,
                Columns.At(table.RequireNumbers(p.Name, namedBy)),
                p.Exponent is null ? null : Columns.At(table.RequireNumbers(p.Exponent, Setting.Exponent.Name)),
                p.Twin is null || table.Find(p.Twin.Name) is null
                    ? null
                    : Columns.At(table.RequireNumbers(p.Twin.Name, namedBy))
            )),
        ];
        if (plan.Mirror is { Labels: { } labels } matrix && Columns.At(labels) is var read)
            CellsThatCount = batch => matrix.Tests(read.Of(batch));
        Action<Batch, Selected>[] Bound(IEnumerable<RowFilter> filters) =>
            [
                .. filters
                    .Select(filter => filter.Bind(Columns, Options.Reading.Missing))
                    .OfType<Action<Batch, Selected>>(),
            ];
        Filters =
        [
            .. Bound(Options.Where.Except(plan.FiltersOnResults)),
            .. parts.Select(part => part.BindFilter(Columns)).OfType<Action<Batch, Selected>>(),
        ];
        FiltersOnResults = Bound(plan.FiltersOnResults);
        Parts = [.. parts.Select(part => part.Bind(Columns)).OfType<Action<BatchScan>>()];
    }

    public JobOptions Options { get; }

    public bool EndsWithScan { get; }

    public bool StoresAllKeys { get; }

    /// <summary>Null where no <see cref="Rows.SmallKeys"/> are stored.</summary>
    public double? SmallKeysUpTo { get; }

    /// <summary>For a symmetric matrix: says of a row of a batch and a p column whether their cell is a test.</summary>
    public Func<Batch, Func<int, int, bool>>? CellsThatCount { get; }

    public InputColumns Columns { get; }
    public PColumnRefs[] PColumns { get; }
    public Action<Batch, Selected>[] Filters { get; }
    public Action<Batch, Selected>[] FiltersOnResults { get; }
    public Action<BatchScan>[] Parts { get; }
}
