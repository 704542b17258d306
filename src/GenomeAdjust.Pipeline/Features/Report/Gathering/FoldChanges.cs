using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>Stores each row's log fold change, for the p columns that have one.</summary>
internal sealed class FoldChanges(JobPlan plan) : ScanPart
{
    /// <summary>[p column][batch]</summary>
    private static readonly Slot<float> Values = new("fold-changes");

    /// <summary>The first input's column that goes with a p column, or null.</summary>
    public static string? ColumnFor(JobPlan plan, int column) =>
        plan.Roles.FoldChangeOf(plan.PColumns[column], isOnly: plan.PColumns.Length == 1) is { } index
            ? plan.FirstTable.Names[index]
            : null;

    public static StoredValues<float>? Of(ScannedRows rows, Shard shard, int column) =>
        ColumnFor(rows.Plan, column) is null ? null : shard.Values(Values[column]);

    public override Action<BatchScan>? Bind(InputColumns columns)
    {
        (int PColumn, ColumnRef? Changes)[] read =
        [
            .. from column in Enumerable.Range(0, ReportData.Columns(plan))
            let name = ColumnFor(plan, column)
            where name is not null
            select (column, columns.OptionalNumbers(name)),
        ];
        return read is [] ? null : batch => Array.ForEach(read, column => Store(batch, column.PColumn, column.Changes));
    }

    private static void Store(BatchScan batch, int column, ColumnRef? changes)
    {
        Span<double> numbers = batch.Allocate<double>();
        Span<float> narrow = batch.Allocate<float>();
        numbers.Fill(double.NaN);
        if (changes is not null)
            CellNumbers.ReadLeniently(batch.Cells(changes), numbers);
        for (int row = 0; row < numbers.Length; row++)
            narrow[row] = (float)numbers[row];
        batch.Store<float>(Values[column], narrow);
    }
}
