using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>A batch with a draft of a page for each column.</summary>
internal sealed record DraftBatch(Batch Batch, PageDraft[] Pages) : IDisposable
{
    /// <summary>Where the batch ends a row group: the dictionary of each column that has one.</summary>
    public EncodedPage?[]? Dictionaries { get; init; }

    public void Dispose()
    {
        Batch.Dispose();
        Array.ForEach(Dictionaries ?? [], page => page?.Dispose());
    }
}

/// <summary>Gathers batches into row groups, and keeps the dictionaries of the current one.</summary>
internal sealed class RowGrouper(Column[] columns) : IRegrouper<DraftBatch, DraftBatch>
{
    private const int GroupRows = 1 << 18;
    private const int GroupBytes = 24 << 20;

    /// <summary>The least memory that a page takes while it waits for the rest of its row group.</summary>
    private const int PageBytes = 4096;

    private readonly ChunkDictionary?[] dictionaries = new ChunkDictionary?[columns.Length];

    /// <summary>Readers expect no indexes after a plain page.</summary>
    private readonly bool[] isPlain = new bool[columns.Length];

    private long rows;
    private long bytes;

    public DraftBatch? Take(DraftBatch batch)
    {
        if (batch.Batch.Rows == 0)
        {
            batch.Dispose();
            return null;
        }
        foreach ((int c, PageDraft page) in batch.Pages.Index())
        {
            isPlain[c] = isPlain[c] || !page.TryEnter(dictionaries[c] ??= new(columns[c]));
            bytes += page.PlainBytes + PageBytes;
        }
        rows += batch.Batch.Rows;
        return rows >= GroupRows || bytes >= GroupBytes ? batch with { Dictionaries = EndGroup() } : batch;
    }

    public DraftBatch? Finish() => rows == 0 ? null : new(new Batch(0, 0), []) { Dictionaries = EndGroup() };

    public void Dispose() => Array.ForEach(dictionaries, dictionary => dictionary?.Dispose());

    private EncodedPage?[] EndGroup()
    {
        EncodedPage?[] pages =
        [
            .. dictionaries.Zip(
                columns,
                (dictionary, column) =>
                    dictionary?.Entries is { Count: > 0 } entries ? PageEncoder.Dictionary(entries, column) : null
            ),
        ];
        Dispose();
        Array.Clear(dictionaries);
        Array.Clear(isPlain);
        (rows, bytes) = (0, 0);
        return pages;
    }
}
