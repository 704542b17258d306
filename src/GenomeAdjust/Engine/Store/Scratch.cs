using System.Buffers;
using System.Diagnostics;
using System.Numerics;

namespace GenomeAdjust.Engine.Store;

/// <summary>
/// Working buffers, reused across element types and threads. Unlike <see cref="ArrayPool{T}"/> they can be given
/// back between stages, which is what keeps a job within its memory budget.
/// </summary>
internal static class Scratch
{
    private static readonly Stack<NativeBlock>[] IdleBySize =
    [
        .. Enumerable.Range(0, 64).Select(_ => new Stack<NativeBlock>()),
    ];

    private static readonly AsyncLocal<bool> IsLavish = new();

    /// <summary>
    /// Runs a job. If it has memory to spare, the buffers that it makes on any thread lie on huge pages, which are
    /// resident whole but cost a fraction of the time to touch first. Jobs beside it keep their own choice.
    /// </summary>
    public static T Run<T>(bool isLavish, Func<T> job)
    {
        // An earlier job may have left huge pages, which would count against this one's memory.
        if (!isLavish)
            ReleaseIdle();
        bool outer = IsLavish.Value;
        IsLavish.Value = isLavish;
        try
        {
            return job();
        }
        finally
        {
            IsLavish.Value = outer;
        }
    }

    /// <summary>A buffer with undefined contents.</summary>
    public static Scratch<T> Of<T>(int length)
        where T : unmanaged => new(length);

    public static void ReleaseIdle()
    {
        foreach (Stack<NativeBlock> idle in IdleBySize)
        {
            lock (idle)
            {
                while (idle.TryPop(out NativeBlock block))
                    block.Free();
            }
        }
    }

    public static NativeBlock Take(long bytes)
    {
        ulong size = BitOperations.RoundUpToPowerOf2((ulong)Math.Max(bytes, 1024));
        Stack<NativeBlock> idle = IdleBySize[BitOperations.Log2(size)];
        lock (idle)
        {
            if (idle.TryPop(out NativeBlock block))
                return block;
        }
        if (!IsLavish.Value)
            return new NativeBlock((long)size, size >= 32 << 20 ? Paging.Huge : Paging.Ordinary);
        NativeBlock[] blocks = NativeBlock.OnHugePages((long)size);
        Array.ForEach(blocks[1..], Return);
        return blocks[0];
    }

    public static void Return(NativeBlock block)
    {
        Stack<NativeBlock> idle = IdleBySize[BitOperations.Log2((ulong)block.Length)];
        lock (idle)
            idle.Push(block);
    }
}

/// <summary>
/// A buffer with one owner, who must dispose it. Its spans are valid until then; afterwards the block is someone
/// else's, and the buffer is empty.
/// </summary>
internal sealed unsafe class Scratch<T> : MemoryManager<T>
    where T : unmanaged
{
    private readonly BufferLedger? ledger = BufferLedger.Current;
    private NativeBlock block;

    public Scratch(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        block = Scratch.Take((long)length * sizeof(T));
        Length = length;
        Debug.Assert(block.Length >= (long)length * sizeof(T) && (nint)block.Start % 64 == 0);
        ledger?.Taken();
    }

    public int Length { get; private set; }

    public Span<T> Span
    {
        get
        {
            Debug.Assert(block.Start != null, "The buffer is used after it was disposed.");
            return new(block.Start, Length);
        }
    }

    public Memory<TOther> As<TOther>()
        where TOther : unmanaged => new View<TOther>(this).Memory;

    public override Span<T> GetSpan() => Span;

    public override MemoryHandle Pin(int elementIndex = 0)
    {
        Debug.Assert(block.Start != null && (uint)elementIndex <= Length);
        return new((T*)block.Start + elementIndex);
    }

    public override void Unpin() { }

    public void Dispose() => Dispose(true);

    protected override void Dispose(bool disposing)
    {
        if (block.Start == null)
            return;
        Scratch.Return(block);
        ledger?.Returned();
        block = default;
        Length = 0;
    }

    private sealed class View<TOther>(Scratch<T> owner) : MemoryManager<TOther>
        where TOther : unmanaged
    {
        public override Span<TOther> GetSpan() =>
            System.Runtime.InteropServices.MemoryMarshal.Cast<T, TOther>(owner.Span);

        public override MemoryHandle Pin(int elementIndex = 0) => new((TOther*)owner.block.Start + elementIndex);

        public override void Unpin() { }

        protected override void Dispose(bool disposing) { }
    }
}
