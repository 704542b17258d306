using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>Stores each row's log fold change, for the p columns that have one.</summary>
internal sealed class FoldChanges(JobPlan plan) : ScanPart
{
    /// <summary>[p column][batch]</summary>
    private static readonly Slot<float> Values = new("fold-changes");

    /// <summary>
    /// As DESeq2, edgeR, limma, Seurat, scanpy and Cuffdiff name it, in lower case and without punctuation.
    /// </summary>
    private static readonly string[] Names =
    [
        "log2foldchange",
        "logfoldchanges",
        "logfoldchange",
        "log2fc",
        "logfc",
        "lfc",
    ];

    /// <summary>
    /// The first input's column that goes with a p column, or null. Among several, the other words must agree.
    /// </summary>
    public static string? ColumnFor(JobPlan plan, int column)
    {
        ColumnName[] found =
        [
            .. from own in plan.FirstTable.Columns
            where
                own.HoldsNumbers
                && own.Name.AsSpan().ContainsAny('f', 'F')
                && plan.FirstTable.Names.Count(other => other == own.Name) == 1
            let name = new ColumnName(own.Name)
            where
                name.Role != Role.StandardError
                && !name.Has("se p ci lower upper")
                && Names.Any(string.Concat(name.Words).Contains)
            select name,
        ];
        string p = plan.PColumns[column].Name;
        string test = new ColumnName(p).Test;
        return (
            Array.Find(found, name => name.Test == test && RepeatOf(name.Text) == RepeatOf(p))
            ?? (found is [var only] && plan.PColumns.Length == 1 ? only : null)
        )?.Text;
    }

    public static StoredRows<float>? Of(ScannedRows rows, Shard shard, int column) =>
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

    /// <summary>R and pandas tell columns of one name apart by .1, .2 and so on.</summary>
    private static int RepeatOf(string name) =>
        int.TryParse(Path.GetExtension(name).TrimStart('.'), out int number) ? number : 0;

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
