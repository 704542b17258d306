using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Pipeline.Run.Local;

/// <summary>Pages in a file that has no name, so the system frees it however the process ends.</summary>
internal sealed class SpillPages(string folder) : PagePool((long)int.MaxValue * PageSize)
{
    private SafeFileHandle? file;

    /// <summary>
    /// Creates the file now, so that a folder that is missing or closed is found out before the long work.
    /// </summary>
    public void Open() => Grow(0);

    public override void Read(long address, Span<byte> destination)
    {
        if (!Posix.TryReadAll(file!, address, destination))
            throw Fault.Storage($"The spill file in {folder} has lost data.");
    }

    public override void Write(long address, ReadOnlySpan<byte> source)
    {
        try
        {
            RandomAccess.Write(file!, source, address);
        }
        catch (Exception e) when (StorageFaults.Include(e))
        {
            throw StorageFaults.CannotWrite(Name, e);
        }
    }

    public override void Dispose() => file?.Dispose();

    protected override void Grow(long size) => file ??= StorageFaults.Guard(Name, () => Posix.CreateUnnamed(folder));

    private string Name => $"the spill file in {folder} (--temp-dir)";
}
