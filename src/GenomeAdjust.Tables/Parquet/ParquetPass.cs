using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// One pass over some columns of a Parquet file. A large row group is cut into batches, and small ones are joined into
/// one, so that a batch has about the same size however the file was written. Batches are decoded in parallel.
/// </summary>
internal sealed class ParquetPass(ParquetTable table, IReadOnlyList<int> wanted, ReadSettings settings)
{
    /// <summary>The most that the wanted chunks of joined row groups may take, stored or decompressed.</summary>
    private const long JoinedBytes = 2 << 20;

    private readonly long rowsBefore = table.RowsBefore;

    private readonly int batchRows = Batch.RowsFor(wanted.Count);

    /// <summary>Given a first row and a count, says whether they matter.</summary>
    public Func<long, long, bool>? Needed { get; init; }

    /// <summary>Where this is given, a batch holds only the chosen ones of its rows.</summary>
    public IRowChoice? Choice { get; init; }

    /// <summary>False where the reader may stop early.</summary>
    public bool ReadsAll { get; init; }

    private int JoinedRows => Math.Min(batchRows, Batch.MostRows / 2);

    public Flow<Batch> Batches() => Flow.From("find pages", Plan()).Then("decode", Decode);

    private IEnumerable<PlannedBatch> Plan()
    {
        static IEnumerable<ByteRange> Ranges(Stretch stretch) =>
            stretch.Groups.SelectMany(chunks => chunks).Select(chunk => chunk.StatedBytes);

        foreach (Stretch stretch in table.File.Expecting(Stretches(), Ranges, ReadsAll))
        {
            foreach (PlannedBatch batch in Cut(stretch))
            {
                if (Needed?.Invoke(batch.FirstRow, batch.Rows) == false)
                    Array.ForEach(batch.Windows, window => window.Return(batch.Rows));
                else
                    yield return batch;
            }
        }
    }

    /// <summary>The first stretches are short, so that a reader that wants only a sample decodes little.</summary>
    private IEnumerable<Stretch> Stretches()
    {
        Stretch? open = null;
        long passed = 0;
        foreach (RowGroup group in table.RowGroups)
        {
            long first = group.FirstRow - rowsBefore;
            if (group.Rows == 0 || Needed?.Invoke(first, group.Rows) == false)
                continue;
            ColumnChunk[] chunks = [.. wanted.Select(column => table.Chunk(group, column))];
            long bytes = chunks.Sum(chunk => chunk.StatedMemory);
            if (
                open is not null
                && open.End == first
                && open.Rows + group.Rows <= Math.Min(JoinedRows, passed)
                && open.Bytes + bytes <= JoinedBytes
            )
            {
                open.Add(chunks, group.Rows, bytes);
                continue;
            }
            if (open is not null)
                yield return open;
            passed += open?.Rows ?? 0;
            (open = new Stretch(first)).Add(chunks, group.Rows, bytes);
        }
        if (open is not null)
            yield return open;
    }

    /// <summary>
    /// The batches of a stretch. One ends wherever any column's window does. Only in a large row group must the pages'
    /// headers be read to find those ends, and so in order.
    /// </summary>
    private IEnumerable<PlannedBatch> Cut(Stretch stretch)
    {
        bool isSmall = stretch.Rows <= JoinedRows && stretch.Bytes <= JoinedBytes;
        Queue<PageWindow>[] windows =
        [
            .. wanted.Select(
                (_, column) =>
                    new Queue<PageWindow>(
                        isSmall ? [Joined(stretch, column)] : Windows(stretch.Groups[0][column], stretch.First)
                    )
            ),
        ];
        long end = stretch.First;
        try
        {
            while (end < stretch.End)
            {
                long start = end;
                end = windows.Select(queue => queue.Peek().EndRow).Append(stretch.End).Min();

                // Batches that share a window wait for each other, so one with few chosen rows is not cut short.
                if (end - start > batchRows && (Choice is null || Choice.CountIn(start, end - start) > batchRows))
                    end = start + batchRows;
                PageWindow[] sources =
                [
                    .. windows.Select(queue => queue.Peek().EndRow == end ? queue.Dequeue() : queue.Peek()),
                ];
                yield return new PlannedBatch(sources, start, (int)(end - start));
            }
        }
        finally
        {
            foreach (PageWindow window in windows.SelectMany(queue => queue))
                window.Abandon(end);
        }
    }

    private PageWindow Joined(Stretch stretch, int column) =>
        new(stretch.First, (int)stretch.Rows, Choice, decoder =>
        {
            using var file = new ReadAhead(table.File.Open(), table.DataEnd);
            foreach (ColumnChunk chunk in stretch.Groups.Select(chunks => chunks[column]))
            {
                file.Hold(chunk.StatedBytes);
                foreach (Page[] pages in chunk.Windows(file, int.MaxValue, settings))
                    decoder.Add(chunk, pages, file);
            }
        });

    private List<PageWindow> Windows(ColumnChunk chunk, long first)
    {
        List<PageWindow> windows = [];
        using SourceReader headers = table.File.Open();
        foreach (Page[] pages in chunk.Windows(headers, Math.Min(Batch.MostRows, 8 * batchRows), settings))
        {
            windows.Add(
                new(first, pages.Sum(page => page.Values), Choice, decoder =>
                {
                    using SourceReader file = table.File.Open();
                    if (pages is [var start, .., var last])
                        table.File.Expect(new(start.Offset, last.Offset + last.Size - start.Offset));
                    decoder.Add(chunk, pages, file);
                })
            );
            first = windows[^1].EndRow;
        }
        return windows;
    }

    private Batch Decode(PlannedBatch planned)
    {
        int[]? chosen = Choice?.In(planned.FirstRow, planned.Rows);
        var batch = new Batch(planned.FirstRow, chosen?.Length ?? planned.Rows)
        {
            FileBytes = (long)((double)planned.Rows / table.ExpectedRows * table.File.Length),
            Locate = row => $"row {rowsBefore + planned.FirstRow + (chosen?[row] ?? row) + 1}",
        };

        // Every loan is taken before any decoding can fail, so that each window gets its rows back.
        Array.ForEach(planned.Windows, window => window.Lend(batch, planned.Rows));
        return batch.With(planned.Windows.Select(window => window.Cells(planned.FirstRow, batch.Rows)));
    }

    /// <summary>One row group, or several small ones that follow each other.</summary>
    private sealed class Stretch(long first)
    {
        /// <summary>For each row group, its wanted chunks.</summary>
        public List<ColumnChunk[]> Groups { get; } = [];

        /// <summary>Rows are counted within the part of the table that is read.</summary>
        public long First => first;

        public long End => first + Rows;

        public long Rows { get; private set; }

        public long Bytes { get; private set; }

        public void Add(ColumnChunk[] chunks, long rows, long bytes)
        {
            Groups.Add(chunks);
            Rows += rows;
            Bytes += bytes;
        }
    }

    /// <summary>Some rows, with the window of pages that holds them in each column.</summary>
    private sealed record PlannedBatch(PageWindow[] Windows, long FirstRow, int Rows);
}
