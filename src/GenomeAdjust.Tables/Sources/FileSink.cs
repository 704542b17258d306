using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Sources;

/// <summary>
/// A new file. Its bytes are sent to the disk as they come, so that the final flush finds little left.
/// </summary>
internal sealed class FileSink(SafeFileHandle file, string name, bool leaveOpen = false) : Sink(name)
{
    private const int WriteBackEvery = 8 << 20;
    private long writtenBack;
    private Task flushing = Task.CompletedTask;

    /// <param name="path">The file to create.</param>
    /// <param name="name">What messages call it.</param>
    public static FileSink Create(string path, string name) =>
        new(
            StorageFaults.Guard(name, () =>
                File.OpenHandle(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete)
            ),
            name
        );

    /// <summary>Writes an open file from a position on, and leaves what comes before it.</summary>
    public static FileSink From(long position, SafeFileHandle file, string name) =>
        new(file, name) { Position = position, writtenBack = position };

    /// <summary>
    /// Empties an open file, which stays open after the sink. Where locks are mandatory, only the holder of one can
    /// write.
    /// </summary>
    public static FileSink Into(SafeFileHandle locked, string name)
    {
        StorageFaults.Guard(name, () => RandomAccess.SetLength(locked, 0));
        return new(locked, name, leaveOpen: true);
    }

    public override void Flush()
    {
        flushing.GetAwaiter().GetResult();
        FlushNow();
    }

    public override void Dispose()
    {
        if (!leaveOpen)
            file.Dispose();
    }

    protected override void Append(ReadOnlySpan<byte> bytes)
    {
        RandomAccess.Write(file, bytes, Position);
        WriteBack(Position + bytes.Length);
    }

    protected override long CopyDirectly(SourceReader reader, long offset, long most)
    {
        if (reader is not OpenFile from)
            return 0;
        long copied = Math.Max(0, Posix.CopyRange(from.Handle, offset, file, Position, Math.Min(WriteBackEvery, most)));
        WriteBack(Position += copied);
        return copied;
    }

    private void FlushNow() => StorageFaults.Guard(Name, () => Posix.Flush(file));

    private void WriteBack(long end)
    {
        if (end - writtenBack < WriteBackEvery)
            return;

        // The last, partly filled megabytes are left out: a page that is being written back would stall the next write
        // to it.
        long upTo = end & ~((2L << 20) - 1);
        Posix.StartWriteBack(file, writtenBack, upTo - writtenBack);
        writtenBack = upTo;

        // The device has a cache of its own to empty. After a failure no further flush starts, so that it is reported.
        if (flushing.IsCompletedSuccessfully)
            flushing = Task.Factory.StartNew(FlushNow, TaskCreationOptions.LongRunning);
    }
}
