using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Fetching;

/// <summary>
/// The hits of a shard that have only their new columns so far. They lie in the store, batch by batch of the scan and
/// in the order of their rows.
/// </summary>
internal sealed class WaitingHits(Slots slots, long[] batchStarts)
{
    private readonly bool[] isWaiting = new bool[batchStarts.Length - 1];

    /// <summary>The rows of the batch that was asked for last, since the questions come nearly in order.</summary>
    private Listed last = new(-1, []);

    public bool Has(int batch) => isWaiting[batch];

    public void Put(int batch, HitList hits)
    {
        hits.Save(slots, batch);
        isWaiting[batch] = true;
    }

    /// <summary>Their rows, as the input that starts at a row of the shard counts them.</summary>
    public IRowChoice RowsFrom(long start) => new Choice(this, start);

    /// <summary>The next so many from a row on.</summary>
    public HitList Load(long first, int count)
    {
        var hits = new HitList();
        foreach ((int batch, long[] rows, int skipped) in From(first, long.MaxValue))
        {
            if (hits.Hits.Length == count)
                break;
            hits.Add(StoredHits.Get(slots, batch), skipped, Math.Min(count - hits.Hits.Length, rows.Length - skipped));
        }
        return hits;
    }

    /// <summary>The batches with hits that reach into some rows, and how many of those hits come before them.</summary>
    private IEnumerable<(int Batch, long[] Rows, int Skipped)> From(long first, long end)
    {
        // Of batches that start at one row, all but the last are empty, so any of them will do as the first.
        int found = Array.BinarySearch(batchStarts, first);
        for (int batch = found >= 0 ? found : ~found - 1; batch < isWaiting.Length && batchStarts[batch] < end; batch++)
        {
            if (!isWaiting[batch])
                continue;
            Listed listed = last is var known && known.Batch == batch ? known : last = List(batch);
            yield return (batch, listed.Rows, ChosenRows.CountBefore(listed.Rows, first));
        }
    }

    private Listed List(int batch)
    {
        using Scratch<Hit> hits = StoredHits.Get(slots, batch).Hits.Load();
        long[] rows = new long[hits.Length];
        for (int hit = 0; hit < rows.Length; hit++)
            rows[hit] = hits.Span[hit].Row;
        return new(batch, rows);
    }

    private sealed record Listed(int Batch, long[] Rows);

    private sealed class Choice(WaitingHits waiting, long start) : IRowChoice
    {
        public long CountIn(long first, long count) =>
            waiting
                .From(start + first, start + first + count)
                .Sum(some => (long)ChosenRows.CountBefore(some.Rows, start + first + count) - some.Skipped);

        public int[] In(long first, int count)
        {
            List<int> chosen = [];
            foreach ((_, long[] rows, int skipped) in waiting.From(start + first, start + first + count))
            {
                foreach (long row in rows.AsSpan(skipped..ChosenRows.CountBefore(rows, start + first + count)))
                    chosen.Add((int)(row - start - first));
            }
            return [.. chosen];
        }
    }
}
