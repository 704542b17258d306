using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Replacing;

/// <summary>The temporary files of this process, so that a signal can end it at any moment and leave none.</summary>
internal static class Staging
{
    public const string Ending = ".genomeadjust-part";
    private static readonly HashSet<string> Unfinished = [];
    private static readonly HashSet<string> FoldersThatRename = [];

    /// <summary>
    /// Held while temporary files are created or put in place, so that a signal comes wholly before or after.
    /// </summary>
    public static Lock Gate { get; } = new();

    /// <summary>
    /// The hidden name beside an output. It is always the same, so a run finds what a killed one left.
    /// </summary>
    public static string Beside(string path, string ending = Ending)
    {
        string name = Path.GetFileName(path);
        if (System.Text.Encoding.UTF8.GetByteCount(name) > 200)
            name = $"{System.IO.Hashing.XxHash64.HashToUInt64(System.Text.Encoding.UTF8.GetBytes(name)):x}";
        return Path.Join(Path.GetDirectoryName(path), $".{name}{ending}");
    }

    /// <summary>Creates and locks a file. The system frees the lock however the process ends.</summary>
    public static SafeFileHandle Lock(string path, string output)
    {
        lock (Gate)
        {
            SafeFileHandle file = StorageFaults.Guard(output, () => Posix.OpenLocked(path))
                ?? throw Fault.Storage($"Another run is writing {output}. Wait for it, or write to another name.");
            Unfinished.Add(path);
            try
            {
                CheckRenaming(path, output);
                return file;
            }
            catch (Fault)
            {
                Remove(path);
                file.Dispose();
                throw;
            }
        }
    }

    public static void Track(string path)
    {
        lock (Gate)
            Unfinished.Add(path);
    }

    /// <summary>Says that a path is no longer this process's to remove.</summary>
    public static void Forget(string path)
    {
        lock (Gate)
            Unfinished.Remove(path);
    }

    public static void Remove(string path)
    {
        lock (Gate)
        {
            if (!Unfinished.Remove(path))
                return;
            try
            {
                if (Directory.Exists(path))
                    Directory.Delete(path, recursive: true);
                else
                    File.Delete(path);
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                // The next run clears it. The failure that led here is the one to report.
            }
        }
    }

    /// <summary>
    /// For a process that is about to end. The gate stays locked, so no thread can create or commit a file afterwards.
    /// </summary>
    public static void RemoveAllAndClose()
    {
        Gate.Enter();
        foreach (string path in Unfinished.OrderByDescending(Directory.Exists).ToArray())
            Remove(path);
        OpenUploads.AbortAll();
    }

    /// <summary>Every output ends with a rename, which some mounted buckets refuse.</summary>
    private static void CheckRenaming(string beside, string output)
    {
        string folder = Path.GetDirectoryName(beside)!;
        if (FoldersThatRename.Contains(folder))
            return;
        string[] names = [beside + ".1", beside + ".2"];
        Array.ForEach(names, Track);
        try
        {
            StorageFaults.Guard(output, () => File.WriteAllBytes(names[0], []));
            File.Move(names[0], names[1], overwrite: true);
            FoldersThatRename.Add(folder);
        }
        catch (Exception e) when (StorageFaults.Include(e))
        {
            throw Fault.Storage(
                $"Cannot write {output}: its file system cannot rename a file. Where that is a mounted bucket, name "
                    + "the output as s3://BUCKET/KEY. Otherwise write to another disk.",
                e
            );
        }
        finally
        {
            Array.ForEach(names, Remove);
        }
    }
}
