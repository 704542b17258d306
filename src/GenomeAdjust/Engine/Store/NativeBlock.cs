using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GenomeAdjust.Engine.Store;

internal enum Paging
{
    Ordinary,
    Huge,
}

/// <summary>
/// Memory outside the garbage collector's heap, which goes back to the system as soon as it is freed. It is aligned to
/// 64 bytes. Copies of this struct share the memory, so exactly one of them must be freed.
/// </summary>
internal readonly unsafe partial struct NativeBlock
{
    private const int MappedFrom = 1 << 16;
    private const int HugePage = 2 << 20;

    public NativeBlock(long length, Paging paging)
    {
        Debug.Assert(length > 0);
        Length = length;
        if (!IsMapped)
        {
            Start = (byte*)NativeMemory.AlignedAlloc((nuint)length, 64);
            return;
        }
        const int ReadWrite = 3;
        const int PrivateAnonymous = 0x22;
        const int AdviseHugePages = 14;
        Start = Map(null, (nuint)length, ReadWrite, PrivateAnonymous, -1, 0);
        if ((nint)Start == -1)
            throw new InsufficientMemoryException();

        // One fault per 2 MB instead of 512: faults on fresh memory otherwise cost as much as the sort.
        if (paging == Paging.Huge && length >= HugePage)
            _ = Advise(Start, (nuint)length, AdviseHugePages);
    }

    private NativeBlock(byte* start, long length)
    {
        Start = start;
        Length = length;
    }

    public byte* Start { get; }

    public long Length { get; }

    private bool IsMapped => Platform.IsLinux && Length >= MappedFrom;

    /// <summary>
    /// Blocks of one length, a power of two, on huge pages: as many as fill one, each of which is freed by itself.
    /// </summary>
    public static NativeBlock[] OnHugePages(long length)
    {
        if (!Platform.IsLinux || length is < MappedFrom or >= HugePage)
            return [new NativeBlock(length, Paging.Huge)];
        byte* page = new NativeBlock(HugePage, Paging.Huge).Start;
        var blocks = new NativeBlock[HugePage / length];
        for (int part = 0; part < blocks.Length; part++)
            blocks[part] = new NativeBlock(page + part * length, length);
        return blocks;
    }

    public void Free()
    {
        if (IsMapped)
            _ = Unmap(Start, (nuint)Length);
        else
            NativeMemory.AlignedFree(Start);
    }

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial byte* Map(void* address, nuint length, int protection, int flags, int file, nint offset);

    [LibraryImport("libc", EntryPoint = "munmap")]
    private static partial int Unmap(void* address, nuint length);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);
}
