using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Consecutive pages of a column. They are decoded for the first batch that needs them, and freed after the last.
/// </summary>
internal sealed class PageWindow(ColumnChunk chunk, Page[] pages, long firstRow, long endRow)
{
    private readonly Lock decoding = new();
    private Batch? decoded;
    private long rowsToLend = endRow - firstRow;

    public long EndRow => endRow;

    /// <summary>The cells of a batch that starts at a row of the row group.</summary>
    public Cells Lend(Batch borrower, long row)
    {
        lock (decoding)
            decoded ??= PageDecoder.Decode(chunk, pages, (int)(endRow - firstRow));
        borrower.Own(new Loan(this, borrower.Rows));
        return decoded.Columns[0].Slice((int)(row - firstRow), borrower.Rows);
    }

    /// <summary>Says that the rows from one on will not be asked for, because the reader has stopped early.</summary>
    public void Abandon(long row) => Return(endRow - Math.Max(row, firstRow));

    private void Return(long rows)
    {
        if (Interlocked.Add(ref rowsToLend, -rows) == 0)
            decoded?.Dispose();
    }

    private sealed class Loan(PageWindow window, int rows) : IDisposable
    {
        public void Dispose() => window.Return(rows);
    }
}
