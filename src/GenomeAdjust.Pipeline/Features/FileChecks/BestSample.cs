using System.IO.Hashing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>One of the most significant rows.</summary>
/// <param name="Key">Its p-value.</param>
/// <param name="Piece">Its place among the job's pieces of input.</param>
/// <param name="Row">Within that.</param>
/// <param name="Content">A hash of its cells, or null where they are not read yet.</param>
internal readonly record struct BestRow(double Key, int Piece, long Row, ulong? Content) : IRanked<BestRow>
{
    public double Rank => Key;

    public int CompareTo(BestRow other) =>
        Key != other.Key ? Key.CompareTo(other.Key) : (Piece, Row).CompareTo((other.Piece, other.Row));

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
internal sealed class BestSample(JobPlan plan) : RankedSample<BestRow>(new("best-rows"), Kept)
{
    private const int Kept = 500;

    public override Action<BatchScan> Bind(InputColumns columns) =>
        batch => Offer(batch, Candidates(batch) is [_, ..] rows ? Describe(batch, rows, columns) : []);

    private int[] Candidates(BatchScan batch)
    {
        // Until the limit has fallen, a guess at it spares the sorting of most rows.
        double guess = 1.2 * Kept / batch.Rows;
        double reached = Limit;
        ReadOnlySpan<int> rows =
            guess < reached && batch.RowsUpTo(guess, column: 0) is { Length: >= Kept } enough
                ? enough
                : batch.RowsUpTo(reached, column: 0);
        return rows.Length <= 2 * Kept ? [.. rows] : Best(rows, batch.Keys[0].Span);
    }

    /// <summary>It starts from the last rows, so that a file in either order of p replaces few.</summary>
    private static int[] Best(ReadOnlySpan<int> rows, ReadOnlySpan<double> keys)
    {
        var worstFirst = new PriorityQueue<int, (double Key, int Row)>(Kept);
        foreach (int row in rows[^Kept..])
            worstFirst.Enqueue(row, (-keys[row], -row));
        int worst = worstFirst.Peek();
        foreach (int row in rows[..^Kept])
        {
            if (keys[row] > keys[worst] || (keys[row] == keys[worst] && row > worst))
                continue;
            worstFirst.DequeueEnqueue(row, (-keys[row], -row));
            worst = worstFirst.Peek();
        }
        return [.. worstFirst.UnorderedItems.Select(item => item.Element).Order()];
    }

    private BestRow[] Describe(BatchScan batch, int[] rows, InputColumns columns)
    {
        (Table table, int piece) = (columns.Table, plan.PlaceAmongPieces(columns.Input));
        BestRow[] found = Array.ConvertAll(rows, row => new BestRow(
            batch.Keys[0].Span[row],
            piece,
            batch.Batch.FirstRow + row,
            null
        ));
        if (!table.IsReadByLines)
            return found;
        using Batch? lines = table.TryReadAgain(batch.Batch, rows, BestRow.ContentOf(table));
        return lines is null ? [] : [.. found.Select((row, place) => row.With(lines, place))];
    }
}
