using System.Collections.Concurrent;
using System.IO.Hashing;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>One of the most significant rows.</summary>
/// <param name="Key">Its p-value.</param>
/// <param name="Piece">Its place among the job's pieces of input.</param>
/// <param name="Row">Within that.</param>
/// <param name="Content">A hash of its cells, or null where they are not read yet.</param>
internal readonly record struct BestRow(double Key, int Piece, long Row, ulong? Content)
{
    public static IComparer<BestRow> BestFirst { get; } =
        Comparer<BestRow>.Create(
            (a, b) => a.Key != b.Key ? a.Key.CompareTo(b.Key) : (a.Piece, a.Row).CompareTo((b.Piece, b.Row))
        );

    /// <summary>The columns of the hash. R gives each repeat of a row a name of its own.</summary>
    public static int[] ContentOf(Table table) => [.. table.PlainColumns.Where(index => table.Names[index] != "")];

    public BestRow With(Batch content, int row)
    {
        ulong hash = 0;
        foreach (Cells cells in content.Columns)
            hash = XxHash3.HashToUInt64(cells.Span.IsNull(row) ? [] : cells.Span[row], (long)hash);
        return this with { Content = hash };
    }
}

/// <summary>Keeps the best rows of the first p column. Lines of text are at hand, and so are hashed at once.</summary>
internal sealed class BestRows(JobPlan plan) : ScanPart
{
    private const int Kept = 500;
    private static readonly RecordSlot<BestRow[]> Saved = new("best-rows", CheckJson.Default.BestRowArray);

    private readonly Dictionary<Input, int> pieces = plan
        .Pieces.Index()
        .ToDictionary(piece => piece.Item, piece => piece.Index);
    private readonly ConcurrentDictionary<int, BestRow[]> unmerged = [];
    private readonly List<BestRow> best = [];

    /// <summary>The largest key with which a later row is among the best.</summary>
    private double limit = 1;

    public static BestRow[] Of(ScannedRows rows) =>
        [.. rows.Shards.SelectMany(shard => shard.Slots.Get(Saved)).Order(BestRow.BestFirst).Take(Kept)];

    public override Action<BatchScan> Bind(InputColumns columns) =>
        batch =>
        {
            if (Candidates(batch) is [_, ..] rows)
                unmerged[batch.Number] = Describe(batch, rows, columns);
        };

    public override void Merge(Slots shard, int batch)
    {
        if (!unmerged.TryRemove(batch, out BestRow[]? rows))
            return;
        best.AddRange(rows);
        if (best.Count < 2 * Kept)
            return;
        best.Sort(BestRow.BestFirst);
        best.RemoveRange(Kept, best.Count - Kept);

        // No key lies below that of 0.
        limit = double.IsFinite(best[^1].Key) ? Math.BitDecrement(best[^1].Key) : double.NaN;
    }

    public override void Save(Slots shard) => shard.Put(Saved, [.. best]);

    private int[] Candidates(BatchScan batch)
    {
        // Until the limit has fallen, a guess at it spares the sorting of most rows.
        double guess = 1.2 * Kept / batch.Rows;
        double reached = limit;
        ReadOnlySpan<int> rows =
            guess < reached && batch.RowsUpTo(guess, column: 0) is { Length: >= Kept } enough
                ? enough
                : batch.RowsUpTo(reached, column: 0);
        return rows.Length <= 2 * Kept
            ? [.. rows]
            : [.. rows.ToArray().OrderBy(row => batch.Keys[0].Span[row]).Take(Kept).Order()];
    }

    private BestRow[] Describe(BatchScan batch, int[] rows, InputColumns columns)
    {
        (Table table, int piece) = (columns.Table, pieces[columns.Input]);
        BestRow[] found = Array.ConvertAll(rows, row => new BestRow(
            batch.Keys[0].Span[row],
            piece,
            batch.Batch.FirstRow + row,
            null
        ));
        if (!table.IsText)
            return found;
        using Batch? lines = table.TryReadAgain(batch.Batch, rows, BestRow.ContentOf(table));
        return lines is null ? [] : [.. found.Select((row, place) => row.With(lines, place))];
    }
}
