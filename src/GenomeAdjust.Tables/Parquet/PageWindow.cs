using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Consecutive pages of a column. They are decoded for the first batch that needs them, and freed after the last.
/// </summary>
/// <param name="firstRow">Counted within the part of the table that is read.</param>
/// <param name="rows">How many they hold.</param>
/// <param name="choice">Null where all of those are wanted.</param>
/// <param name="addPages">Gives the pages to a decoder.</param>
internal sealed class PageWindow(long firstRow, int rows, IRowChoice? choice, Action<PageDecoder> addPages)
{
    private readonly Lock decoding = new();
    private PageDecoder? decoded;
    private int[]? chosen;
    private long rowsToLend = rows;

    public long EndRow => firstRow + rows;

    /// <summary>Keeps the decoded pages for as long as a batch lives that stands for some of their rows.</summary>
    public void Lend(Batch borrower, int count) => borrower.Own(new Loan(this, count));

    /// <summary>So many of the wanted cells from a row on.</summary>
    public Cells Cells(long row, int count)
    {
        lock (decoding)
            decoded ??= Decode();
        int start = (int)(row - firstRow);
        return decoded.Cells.Slice(chosen is null ? start : ChosenRows.CountBefore(chosen, start), count);
    }

    /// <summary>Says that the rows from one on will not be asked for, because the reader has stopped early.</summary>
    public void Abandon(long row) => Return(EndRow - Math.Max(row, firstRow));

    /// <summary>Says that so many of its rows are done with.</summary>
    public void Return(long count)
    {
        if (Interlocked.Add(ref rowsToLend, -count) == 0)
            decoded?.Dispose();
    }

    private PageDecoder Decode()
    {
        var decoder = new PageDecoder(rows, chosen = choice?.In(firstRow, rows));
        try
        {
            addPages(decoder);
            return decoder;
        }
        catch
        {
            decoder.Dispose();
            throw;
        }
    }

    private sealed class Loan(PageWindow window, int rows) : IDisposable
    {
        public void Dispose() => window.Return(rows);
    }
}
