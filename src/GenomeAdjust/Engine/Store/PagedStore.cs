using System.Collections.Concurrent;

namespace GenomeAdjust.Engine.Store;

/// <summary>
/// Keeps each blob in the first of its page pools that has room. The pages of a dropped blob are used again.
/// </summary>
internal sealed class PagedStore(params PagePool[] pools) : SlotStore
{
    private readonly ConcurrentDictionary<string, Blob> blobs = new();

    protected override Blob GetBytes(string name) => blobs[name];

    protected override void DropBytes(string name)
    {
        if (blobs.TryRemove(name, out Blob? blob) && blob is PagedBlob paged)
            paged.Release();
    }

    public override void Dispose()
    {
        blobs.Clear();
        foreach (PagePool pool in pools)
            pool.Dispose();
    }

    protected override void PutBytes(string name, ReadOnlySpan<byte> bytes)
    {
        DropBytes(name);
        blobs[name] = bytes.Length <= PagePool.PageSize / 8 ? ArrayBlob.Of(bytes) : Paged(bytes);
    }

    private PagedBlob Paged(ReadOnlySpan<byte> bytes)
    {
        int[] pages = new int[(bytes.Length + PagePool.PageSize - 1) / PagePool.PageSize];
        PagePool pool = pools.FirstOrDefault(pool => pool.TryTake(pages)) ?? throw new InsufficientMemoryException();
        var blob = new PagedBlob(pool, pages, bytes.Length);
        blob.Write(bytes);
        return blob;
    }

    private sealed class PagedBlob(PagePool pool, int[] pages, int length) : Blob(length)
    {
        /// <summary>The bytes of each page that are spent. A page is returned when all are.</summary>
        private int[]? spent;

        public void Release() =>
            pool.Return(spent is null ? pages : [.. pages.Where((_, page) => spent[page] < PagePool.PageSize)]);

        /// <summary>
        /// On disk, single pages would scatter the next blobs, so there a blob is returned only whole.
        /// </summary>
        public override void Spend(long offset, int count)
        {
            if (pool is not MemoryPages)
                return;
            if (spent is null)
                Interlocked.CompareExchange(ref spent, new int[pages.Length], null);
            for (int part; count > 0; offset += part, count -= part)
            {
                (int page, int within) = Math.DivRem((int)offset, PagePool.PageSize);
                part = Math.Min(count, PagePool.PageSize - within);
                if (Interlocked.Add(ref spent[page], part) == PagePool.PageSize)
                    pool.Return([pages[page]]);
            }
        }

        public void Write(ReadOnlySpan<byte> bytes)
        {
            for (int done = 0, run; done < bytes.Length; done += run)
                pool.Write(Locate(done, bytes.Length - done, out run), bytes.Slice(done, run));
        }

        protected override void ReadBytes(long offset, Span<byte> destination)
        {
            for (int done = 0, run; done < destination.Length; done += run)
                pool.Read(Locate((int)offset + done, destination.Length - done, out run), destination.Slice(done, run));
        }

        /// <summary>
        /// Where a byte lies in the pool, and how many of the wanted bytes follow it there without a gap.
        /// </summary>
        private long Locate(int offset, int wanted, out int run)
        {
            (int page, int within) = Math.DivRem(offset, PagePool.PageSize);
            long address = (long)pages[page] * PagePool.PageSize + within;
            for (run = PagePool.PageSize - within; run < wanted && pages[page + 1] == pages[page] + 1; page++)
                run += PagePool.PageSize;
            run = Math.Min(run, wanted);
            return address;
        }
    }
}
