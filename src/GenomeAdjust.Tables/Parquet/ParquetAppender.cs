using System.Runtime.InteropServices;
using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Adds columns to a Parquet file without decoding it. All bytes before the footer keep their places, so every offset
/// in the file stays true, including those in structures that this program does not know. The new chunks follow, and
/// then a new footer. A row group need not be contiguous: readers find each chunk by its offset, and Spark assigns a
/// group to a task by its start and size, which still point into the file.
/// </summary>
internal sealed class ParquetAppender(ParquetTable table, IReadOnlyList<AddedColumn> added, CopySettings settings)
{
    /// <summary>Writes the new chunks of the table's part. Returns the facts of their pages, for the footer.</summary>
    public byte[] WriteChunks(Sink sink, Workers workers)
    {
        List<PageFacts> written = [];
        void Write(EncodedPages pages)
        {
            written.AddRange(pages.Facts);
            sink.Write(pages.Bytes);
        }

        Flow.From("find pages", Plan()).Then("encode", Encode).Run("write", Write, workers);
        return MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(written)).ToArray();
    }

    /// <summary>The pages in the order of the file. Those of small row groups are encoded together.</summary>
    private IEnumerable<PlannedPage[]> Plan()
    {
        int joinedRows = Batch.MostRows / 2 / Math.Max(1, added.Count);
        long rowsBefore = table.RowsBefore;
        List<PlannedPage> joined = [];
        foreach (RowGroup group in table.RowGroups)
        {
            long first = group.FirstRow - rowsBefore;
            if (joined is [var start, ..] && first + group.Rows - start.FirstRow > joinedRows)
            {
                yield return [.. joined];
                joined.Clear();
            }
            foreach (PlannedPage page in PagesOf(first, group.Rows))
            {
                if (group.Rows <= joinedRows)
                    joined.Add(page);
                else
                    yield return [page];
            }
        }
        if (joined is not [])
            yield return [.. joined];
    }

    private IEnumerable<PlannedPage> PagesOf(long first, long rows)
    {
        for (int column = 0; column < added.Count; column++)
        {
            for (long start = 0; start < rows; start += Batch.MostRows)
                yield return new(column, first + start, (int)Math.Min(Batch.MostRows, rows - start));
        }
    }

    private EncodedPages Encode(PlannedPage[] pages)
    {
        long first = pages[0].FirstRow;
        using var batch = new Batch(first, (int)(pages[^1].FirstRow - first) + pages[^1].Rows);
        Dictionary<int, Cells> made = [];
        EncodedPage Page(PlannedPage page)
        {
            if (!made.TryGetValue(page.Column, out Cells? cells))
                made[page.Column] = cells = added[page.Column].Make(batch);
            using var memory = new Batch(0, page.Rows);
            return PageEncoder.Plain(new PageValues(cells.Slice((int)(page.FirstRow - first), page.Rows), memory));
        }

        if (pages[^1].Column == added.Count - 1)
            settings.Written(batch.Rows);
        if (pages is [var only] && Page(only) is var alone)
            return new(alone.Bytes, [alone.Facts]);

        List<PageFacts> facts = [];
        ByteBuffer bytes = ByteBuffer.Filled(batch.Rows * sizeof(double), all =>
        {
            foreach (PlannedPage planned in pages)
            {
                using EncodedPage page = Page(planned);
                facts.Add(page.Facts);
                all.Write(page.Bytes.Written);
            }
        });
        return new(bytes, facts);
    }

    private readonly record struct PlannedPage(int Column, long FirstRow, int Rows);

    private sealed record EncodedPages(ByteBuffer Bytes, List<PageFacts> Facts) : IDisposable
    {
        public void Dispose() => Bytes.Dispose();
    }
}
