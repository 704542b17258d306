using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Sources;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>
/// The store of one task on a shared file system. The task writes all of its slots to one file, which ends in an
/// index, and reads those of the tasks before it. No file has two writers, and none changes once it has its name.
/// The index and every frame of a slot have a checksum, so damage on the way between nodes is noticed.
/// </summary>
internal sealed class SharedStore : SlotStore
{
    private const int MostOpenFiles = 200;
    private const long Magic = 0x4b524f57_4a444147;
    private readonly ConcurrentDictionary<string, FileBlob> blobs = new();
    private readonly Dictionary<string, SafeFileHandle> open = [];
    private readonly Queue<string> unread;
    private readonly string path;
    private readonly string temporary;
    private readonly SafeFileHandle own;
    private long length;

    /// <param name="path">The name that this task's file gets once it is complete.</param>
    /// <param name="earlier">The files of earlier tasks. Their indexes are read in this order, as needed.</param>
    public SharedStore(string path, IEnumerable<string> earlier)
    {
        this.path = path;
        temporary = Staging.Beside(path);
        unread = new Queue<string>(earlier);
        open[temporary] = own = Staging.Lock(temporary, path);
        RandomAccess.SetLength(own, 0);
    }

    protected override Blob GetBytes(string name)
    {
        if (blobs.TryGetValue(name, out FileBlob? blob))
            return blob;
        lock (unread)
        {
            while (!blobs.TryGetValue(name, out blob))
                ReadIndex(unread.Count > 0 ? unread.Dequeue() : throw Lacking(name));
            return blob;
        }
    }

    /// <summary>Nothing is dropped before the job ends: a later task may have to run again.</summary>
    protected override void DropBytes(string name) { }

    public void Commit() => StorageFaults.Guard(path, () =>
        {
            using var index = new MemoryStream();
            using var writer = new BinaryWriter(index, Encoding.UTF8);
            foreach ((string name, FileBlob blob) in blobs.Where(entry => entry.Value.File == temporary))
            {
                writer.Write(name);
                writer.Write(blob.Offset);
                writer.Write(blob.Length);
            }
            writer.Write(XxHash3.HashToUInt64(index.GetBuffer().AsSpan(0, (int)index.Length)));
            writer.Write(length);
            writer.Write((long)WorkFolder.FormatVersion);
            writer.Write(Magic);
            RandomAccess.Write(own, index.ToArray(), length);
            Posix.Flush(own);
            lock (Staging.Gate)
            {
                File.Move(temporary, path, overwrite: true);
                Staging.Forget(temporary);
            }
            Posix.FlushFolder(Path.GetDirectoryName(path)!);
        });

    public override void Dispose()
    {
        Staging.Remove(temporary);
        foreach (SafeFileHandle file in open.Values)
            file.Dispose();
    }

    protected override void PutBytes(string name, ReadOnlySpan<byte> bytes)
    {
        long size = Frames.StoredSize(bytes.Length);
        long offset = Interlocked.Add(ref length, size) - size;
        try
        {
            Frames.Write(own, offset, bytes);
        }
        catch (Exception e) when (StorageFaults.Include(e))
        {
            throw StorageFaults.CannotWrite(path, e);
        }
        blobs[name] = new FileBlob(this, temporary, offset, bytes.Length);
    }

    private static Fault Damaged(string file)
    {
        File.WriteAllBytes(WorkFolder.DamageNote(file), []);
        return Fault.BadData(
            $"{file} is damaged, or not in format version {WorkFolder.FormatVersion}. "
                + "Submit the job again, which redoes the task that wrote it."
        );
    }

    private Fault Lacking(string name) =>
        Fault.BadData($"{Path.GetDirectoryName(path)} lacks {name}. Delete the work folder and submit the job again.");

    private void ReadIndex(string file)
    {
        const int TailBytes = 4 * sizeof(long);
        using var reader = new BinaryReader(File.OpenRead(file), Encoding.UTF8);
        Stream stream = reader.BaseStream;
        long end = stream.Position = stream.Length >= TailBytes ? stream.Length - TailBytes : throw Damaged(file);
        ulong checksum = reader.ReadUInt64();
        long start = reader.ReadInt64();
        if (reader.ReadInt64() != WorkFolder.FormatVersion || reader.ReadInt64() != Magic || start < 0 || start > end)
            throw Damaged(file);
        stream.Position = start;
        byte[] bytes = reader.ReadBytes((int)Math.Min(end - start, Array.MaxLength));
        if (XxHash3.HashToUInt64(bytes) != checksum)
            throw Damaged(file);
        using var index = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        while (index.BaseStream.Position < bytes.Length)
            blobs.TryAdd(index.ReadString(), new FileBlob(this, file, index.ReadInt64(), index.ReadInt64()));
    }

    private void Read(FileBlob blob, long offset, Span<byte> destination)
    {
        string file = blob.File;
        SafeFileHandle? kept;
        lock (open)
        {
            if (!open.TryGetValue(file, out kept) && open.Count < MostOpenFiles)
                open[file] = kept = File.OpenHandle(file);
        }
        using SafeFileHandle? brief = kept is null ? File.OpenHandle(file) : null;
        if (!Frames.TryRead(kept ?? brief!, blob.Offset, blob.Length, offset, destination))
            throw Damaged(file);
    }

    private sealed class FileBlob(SharedStore store, string file, long start, long length) : Blob(length)
    {
        public string File => file;

        public long Offset => start;

        protected override void ReadBytes(long offset, Span<byte> destination) => store.Read(this, offset, destination);
    }
}
