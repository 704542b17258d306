using System.IO.Hashing;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>One of the most significant rows.</summary>
/// <param name="Key">Its p-value.</param>
/// <param name="Piece">Its place among the job's pieces of input.</param>
/// <param name="Row">Within that.</param>
/// <param name="Content">A hash of its cells, or null where they are not read yet.</param>
internal readonly record struct BestRow(double Key, int Piece, long Row, ulong? Content);

/// <summary>
/// A join or a chunk that was appended twice leaves rows that are the same in every column. They are sought among the
/// most significant rows, where they do harm.
/// </summary>
internal sealed class IdenticalRows : Feature
{
    private const int Compared = 500;

    /// <summary>Each row of a Parquet file that is fetched costs a page of each column.</summary>
    private const int MostFetched = 24;

    private static readonly Finding<BestRow[]> Best = new(
        new("best-rows", CheckJson.Default.BestRowArray),
        [],
        (first, later) => later is [] ? first : [.. first.Concat(later).OrderBy(row => row.Key).Take(Compared)]
    );

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan)
    {
        Dictionary<Input, int> pieces = plan.Pieces.Index().ToDictionary(piece => piece.Item, piece => piece.Index);
        return [Best.Scan(columns => (batch, before) => Find(batch, before, columns.Table, pieces[columns.Input]))];
    }

    public override void Judge(ScannedRows rows)
    {
        JobPlan plan = rows.Plan;
        BestRow[] best = rows.Found(Best);
        BestRow[] tied = [.. best.GroupBy(row => row.Key).Where(same => same.Count() > 1).SelectMany(same => same)];
        BestRow[] unread = [.. tied.Where(row => row.Content is null).Take(MostFetched)];
        BestRow[] fetched = Repeated(
            plan,
            Fetch(plan, unread, table => [.. plan.Roles.For(table).Ids.Select(id => id.Column)])
        );
        BestRow[] repeated = Repeated(
            plan,
            [.. tied.Where(row => row.Content is not null), .. Fetch(plan, fetched, Cells)]
        );
        if (repeated is [] || !plan.Roles.Labels.TellRowsApart())
            return;
        int repeats = repeated.Length - repeated.DistinctBy(row => Identity(plan, row)).Count();
        plan.Warnings.Add(
            Concern.RepeatedRows,
            $"Of the {best.Length:N0} most significant rows, {(unread is [] ? "" : "at least ")}"
                + $"{Wording.Count(repeats, "repeats", "repeat")} another in every column, such as one with p = "
                + $"{CellText.ToString(repeated[0].Key, PValueScale.P)}. Each counts as a test and as a "
                + "discovery. Drop "
                + "the repeats first; in text, awk '!seen[$0]++' does."
        );
    }

    /// <summary>R gives each repeat a row name of its own.</summary>
    private static int[] Cells(Table table) => [.. table.PlainColumns.Where(index => table.Names[index] != "")];

    /// <summary>Inputs that are families of their own may share rows.</summary>
    private static (double, ulong?, string) Identity(JobPlan plan, BestRow row)
    {
        Input input = plan.Pieces[row.Piece];
        return (
            row.Key,
            row.Content,
            plan.Options.PerFile ? input.RelativePath : string.Join('/', plan.Options.By.Select(input.FolderKey))
        );
    }

    private static BestRow[] Repeated(JobPlan plan, IEnumerable<BestRow> rows) =>
        [.. rows.GroupBy(row => Identity(plan, row)).Where(same => same.Count() > 1).SelectMany(same => same)];

    private static BestRow[] Find(BatchScan batch, BestRow[] before, Table table, int piece)
    {
        Memory<double> keys = batch.Keys[0];
        double limit = before.Length == Compared ? Math.BitDecrement(before[^1].Key) : 1;

        // Until there is a limit, a guess at it spares the sorting of most rows.
        double guess = 2.0 * Compared / batch.Rows;
        ReadOnlySpan<int> near =
            guess < limit && batch.RowsUpTo(guess) is { Length: >= Compared } enough ? enough : batch.RowsUpTo(limit);
        int[] rows =
        [
            .. near.ToArray()
                .Where(row => keys.Span[row] <= limit)
                .OrderBy(row => keys.Span[row])
                .Take(Compared)
                .Order(),
        ];
        using Batch? lines =
            table.IsText && rows is not [] ? table.TryReadAgain(batch.Batch, rows, Cells(table)) : null;
        return table.IsText && lines is null
            ? []
            :
            [
                .. rows.Select(
                    (row, place) =>
                        new BestRow(
                            keys.Span[row],
                            piece,
                            batch.Batch.FirstRow + row,
                            lines is null ? null : Hash(lines, place)
                        )
                ),
            ];
    }

    private static List<BestRow> Fetch(JobPlan plan, BestRow[] rows, Func<Table, int[]> columns)
    {
        List<BestRow> fetched = [];
        foreach (IGrouping<int, BestRow> piece in rows.OrderBy(row => row.Row).GroupBy(row => row.Piece))
        {
            Table table = plan.Open(plan.Pieces[piece.Key]);
            int[] wanted = columns(table) is [_, ..] some ? some : Cells(table);
            using Batch? cells = table.TryReadRows([.. piece.Select(row => row.Row)], wanted);
            if (cells is not null)
                fetched.AddRange(piece.Select((row, place) => row with { Content = Hash(cells, place) }));
        }
        return fetched;
    }

    private static ulong Hash(Batch batch, int row)
    {
        ulong hash = 0;
        foreach (Cells cells in batch.Columns)
            hash = XxHash3.HashToUInt64(cells.Span.IsNull(row) ? [] : cells.Span[row], (long)hash);
        return hash;
    }
}
