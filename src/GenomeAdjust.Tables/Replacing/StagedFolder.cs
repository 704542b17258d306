using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Replacing;

/// <summary>
/// An output folder. The new one is built beside the old, and they change places in one step. Only
/// <see cref="OwnFiles"/> are replaced, and only those that the <see cref="Turnover"/> names are deleted.
/// </summary>
internal sealed class StagedFolder : IStagedFolder
{
    private readonly string name;
    private readonly string path;
    private readonly string lockPath;
    private readonly IReadOnlyList<string> files;

    /// <summary>
    /// A mount point, or a folder in one that is closed to this user, cannot be swapped, nor can the working folder.
    /// </summary>
    private readonly bool stagedInside;

    private SafeFileHandle? claim;

    public StagedFolder(string name, IReadOnlyList<string> files)
    {
        this.name = name;
        this.files = files;
        path = Posix.Resolve(name);
        string parent = Path.GetDirectoryName(path) ?? path;
        stagedInside =
            Directory.Exists(path)
            && (
                !Posix.CanWrite(parent)
                || !Posix.SameMount(parent, path)
                || PathStyle.Current.LiesIn(Environment.CurrentDirectory, path)
            );
        Temporary = stagedInside ? Path.Join(path, Staging.Ending) : Staging.Beside(path);
        lockPath = Temporary + ".lock";
    }

    public string Temporary { get; }

    private string Folder => Path.GetDirectoryName(Temporary)!;

    /// <summary>Finds out now whether the folder can be written, and keeps other runs from it.</summary>
    public void Claim()
    {
        if (File.Exists(path))
            throw Fault.Usage($"{name} is a file, but several inputs are written to a folder.");
        claim = Staging.Lock(lockPath, name);
        HashSet<string> own = OwnFiles.Tables(path);
        if (files.FirstOrDefault(file => !own.Contains(file) && Path.Exists(Path.Join(path, file))) is { } foreign)
            throw OwnFiles.Foreign(Path.Join(name, foreign));
    }

    public void Clear()
    {
        Staging.Track(Temporary);
        Staging.Remove(Temporary);
        Staging.Track(Temporary);
    }

    public Sink Open(string file)
    {
        string staged = Path.Join(Temporary, file);
        lock (Staging.Gate)
        {
            StorageFaults.Guard(name, () => Directory.CreateDirectory(Path.GetDirectoryName(staged)!));
            return FileSink.Create(staged, Path.Join(name, file));
        }
    }

    public Dictionary<string, TableState> OwnTables() => StorageFaults.Guard(name, () => OwnFiles.States(path));

    public IEnumerable<string> MarkersOf(string file) =>
        StorageFaults.Guard(name, () => OwnFiles.Markers(path)[Marker.Plain(file)]);

    public bool Holds(string file) => Path.Exists(Path.Join(path, file));

    public void Commit(Turnover turnover) => StorageFaults.Guard(name, () => TakePlace(turnover));

    public void Dispose()
    {
        if (claim is null)
            return;
        Staging.Remove(Temporary);
        Staging.Remove(lockPath);
        claim.Dispose();
    }

    private void TakePlace(Turnover turnover)
    {
        ILookup<string, string> marked = OwnFiles.Markers(path);

        // The list of release 1.0.0 goes, so the tables that only it names get markers.
        IEnumerable<string> listed = turnover.Kept.Where(file =>
            !marked.Contains(Marker.Plain(file))
            && Marker.StateByTime(path, file, OwnFiles.List) == TableState.Unchanged
        );
        string[] markers =
        [
            .. files.Select(file => Mark(Temporary, file)),
            .. listed.Select(file => Mark(path, file)),
            .. turnover.Origins,
        ];
        string[] oldRecords =
        [
            OwnFiles.List,
            .. marked.ExceptBy(turnover.Kept.Select(Marker.Plain), ofTable => ofTable.Key).SelectMany(same => same),
        ];
        HashSet<string> old = [.. files, .. turnover.Removed, .. oldRecords, OwnFiles.Success];
        foreach ((string file, string copy) in turnover.SetAside)
        {
            if (!Posix.TryLink(Path.Join(path, file), Path.Join(path, copy)))
                File.Copy(Path.Join(path, file), Path.Join(path, copy));
        }
        foreach (string empty in turnover.Origins.Append(OwnFiles.Success))
            Open(empty).Dispose();
        foreach (
            string folder in Directory
                .EnumerateDirectories(Temporary, "*", SearchOption.AllDirectories)
                .Append(Temporary)
        )
            Posix.FlushFolder(folder);
        lock (Staging.Gate)
        {
            if (!Directory.Exists(path))
                Directory.Move(Temporary, path);
            else if (stagedInside || !TryLinkStaying("", old) || !Posix.TryExchange(Temporary, path))
                ReplaceFileByFile(markers, [.. turnover.Removed, .. oldRecords.Except(markers)]);
            else
                RescueLatecomers("", old);
            Posix.FlushFolder(Folder);
            Staging.Track(Temporary);
            Staging.Remove(Temporary);
        }
    }

    /// <summary>Puts the marker of a table in the new folder, and returns its name.</summary>
    private string Mark(string folder, string file)
    {
        string marker = Marker.OnDisk(folder, file);
        Open(marker).Dispose();
        File.SetLastWriteTimeUtc(Path.Join(Temporary, marker), File.GetLastWriteTimeUtc(Path.Join(folder, file)));
        return marker;
    }

    /// <summary>Gives the new folder a hard link to each file of the old that stays.</summary>
    private bool TryLinkStaying(string within, HashSet<string> going)
    {
        var source = new DirectoryInfo(Path.Join(path, within));
        FileSystemInfo[] entries = source.GetFileSystemInfos();
        if (entries.Length == 0)
            Directory.CreateDirectory(Path.Join(Temporary, within));
        foreach (FileSystemInfo entry in entries)
        {
            string relative = Path.Join(within, entry.Name);
            if (going.Contains(relative))
                continue;
            bool isFolder = entry is DirectoryInfo { LinkTarget: null };
            if (!isFolder)
                Directory.CreateDirectory(Path.Join(Temporary, within));
            if (
                !(
                    isFolder
                        ? TryLinkStaying(relative, going)
                        : Posix.TryLink(entry.FullName, Path.Join(Temporary, relative))
                )
            )
                return false;
        }
        if (!OperatingSystem.IsWindows() && Directory.Exists(Path.Join(Temporary, within)))
            File.SetUnixFileMode(Path.Join(Temporary, within), source.UnixFileMode);
        return true;
    }

    /// <summary>Moves over what someone put in the old folder after its files were linked.</summary>
    private void RescueLatecomers(string within, HashSet<string> going)
    {
        foreach (FileSystemInfo entry in new DirectoryInfo(Path.Join(Temporary, within)).GetFileSystemInfos())
        {
            string relative = Path.Join(within, entry.Name);
            if (entry is DirectoryInfo { LinkTarget: null })
                RescueLatecomers(relative, going);
            else if (entry.LinkTarget is null && !going.Contains(relative) && !Path.Exists(Path.Join(path, relative)))
                MoveIn(relative);
        }
    }

    /// <summary>Without a swap, the folder lacks its _SUCCESS for as long as it holds both old and new files.</summary>
    private void ReplaceFileByFile(string[] markers, string[] deleted)
    {
        File.Delete(Path.Join(path, OwnFiles.Success));

        // A table is marked before it arrives and until it is gone, so that a crash leaves none that seems foreign.
        Change(markers, MoveIn);
        Change(files, MoveIn);
        Change(deleted, Delete);
        Change([OwnFiles.Success], MoveIn);
    }

    /// <summary>Changes some files of the folder, and waits until that is on disk.</summary>
    private void Change(IEnumerable<string> some, Action<string> change)
    {
        string[] changed = [.. some];
        Array.ForEach(changed, change);
        foreach (
            string folder in changed
                .Select(file => Path.GetDirectoryName(Path.Join(path, file))!)
                .Append(path)
                .Distinct()
        )
            Posix.FlushFolder(folder);
    }

    private void Delete(string file)
    {
        if (File.Exists(Path.Join(path, file)))
            File.Delete(Path.Join(path, file));
    }

    private void MoveIn(string file)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.Join(path, file))!);
        File.Move(Path.Join(Temporary, file), Path.Join(path, file), overwrite: true);
    }
}
