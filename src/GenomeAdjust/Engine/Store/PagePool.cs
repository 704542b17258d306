using System.Diagnostics;

namespace GenomeAdjust.Engine.Store;

/// <summary>An address space that is handed out in pages, up to a limit in bytes.</summary>
internal abstract class PagePool(long limit) : IDisposable
{
    public const int PageSize = 16 << 10;

    private readonly Stack<int> free = new();
    private int used;

    /// <summary>The most bytes that were held at one time.</summary>
    public long Peak => (long)used * PageSize;

    public bool TryTake(Span<int> pages)
    {
        lock (free)
        {
            long needed = (long)(used + Math.Max(0, pages.Length - free.Count)) * PageSize;
            if (needed > limit)
                return false;
            Grow(needed);
            foreach (ref int page in pages)
                page = free.Count > 0 ? free.Pop() : used++;
            return true;
        }
    }

    public void Return(ReadOnlySpan<int> pages)
    {
        lock (free)
        {
            // Last page first, so that the next blob gets them in order.
            for (int i = pages.Length - 1; i >= 0; i--)
                free.Push(pages[i]);
        }
    }

    public abstract void Read(long address, Span<byte> destination);

    public abstract void Write(long address, ReadOnlySpan<byte> source);

    public abstract void Dispose();

    protected abstract void Grow(long size);
}

/// <summary>
/// Pages in slabs of native memory. Slabs are only added until the pool is disposed, so an address that was handed out
/// stays valid for any thread.
/// </summary>
internal sealed unsafe class MemoryPages(long limit = long.MaxValue) : PagePool(limit)
{
    private const int SlabSize = 16 << 20;
    private NativeBlock[] slabs = [];

    public override void Read(long address, Span<byte> destination)
    {
        for (int done = 0; done < destination.Length;)
        {
            Span<byte> part = At(address + done, destination.Length - done);
            part.CopyTo(destination[done..]);
            done += part.Length;
        }
    }

    public override void Write(long address, ReadOnlySpan<byte> source)
    {
        for (int done = 0; done < source.Length;)
        {
            Span<byte> part = At(address + done, source.Length - done);
            source.Slice(done, part.Length).CopyTo(part);
            done += part.Length;
        }
    }

    public override void Dispose()
    {
        foreach (NativeBlock slab in Interlocked.Exchange(ref slabs, []))
            slab.Free();
    }

    protected override void Grow(long size)
    {
        while ((long)slabs.Length * SlabSize < size)
            slabs = [.. slabs, new NativeBlock(SlabSize, Paging.Huge)];
    }

    private Span<byte> At(long address, int wanted)
    {
        Debug.Assert(address >= 0 && address < Peak && wanted > 0);
        (long slab, long within) = Math.DivRem(address, SlabSize);
        return new Span<byte>(slabs[slab].Start + within, (int)Math.Min(wanted, SlabSize - within));
    }
}
