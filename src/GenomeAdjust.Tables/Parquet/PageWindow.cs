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

    /// <summary>Keeps the decoded pages for as long as a batch lives.</summary>
    public void Lend(Batch borrower) => borrower.Own(new Loan(this, borrower.Rows));

    /// <summary>The cells from a row of the row group on.</summary>
    public Cells Cells(long row, int count)
    {
        lock (decoding)
            decoded ??= PageDecoder.Decode(chunk, pages, (int)(endRow - firstRow));
        return decoded.Columns[0].Slice((int)(row - firstRow), count);
    }

    /// <summary>Says that the rows from one on will not be asked for, because the reader has stopped early.</summary>
    public void Abandon(long row) => Return(endRow - Math.Max(row, firstRow));

    /// <summary>Says that so many of its rows are done with.</summary>
    public void Return(long rows)
    {
        if (Interlocked.Add(ref rowsToLend, -rows) == 0)
            decoded?.Dispose();
    }

    private sealed class Loan(PageWindow window, int rows) : IDisposable
    {
        public void Dispose() => window.Return(rows);
    }
}
