using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Locations;

/// <summary>A file, a folder or a glob on a disk, or - for the standard input or output.</summary>
internal sealed class DiskLocation(string name, Storage storage) : Location(name)
{
    public override string Resolved => Posix.Resolve(Name);

    public override string Full => Path.GetFullPath(Name);

    public override string AsPath => Full;

    /// <summary>Here - is the standard output.</summary>
    public override FileNode? Node => Posix.Identify(Name == "-" ? "/dev/stdout" : Name)?.Node;

    public override bool IsDistant => false;

    public override bool IsStream => StagedFile.NamesStream(Name);

    /// <summary>A name with wildcards is a glob, unless a file has just that name.</summary>
    public override bool IsGlob => Glob.IsPattern(Name) && Posix.Identify(Name) is null;

    public override bool NamesFolder => base.NamesFolder || IsFolder();

    /// <summary>Those of the name as it is, and then those of the file that it leads to.</summary>
    public override IEnumerable<Location> FoldersAbove => Name == "-" ? [] : Above(Full).Concat(Above(Resolved));

    public override IEnumerable<string> FilesOnDisk =>
        IsGlob ? Glob.Expand(Name).Where(IsTable).SelectMany(path => Walk(path, [])) : Walk(Name, []);

    public override Location Below(string relative) => new DiskLocation(Path.Join(Name, relative), storage);

    public override Location Beside(string ending) => new DiskLocation(Staging.Beside(Resolved, ending), storage);

    public override Source? Find() => Identify() is null ? null : Open();

    public override Source Open() => FileSource.At(Name, storage.TempFolder);

    public override Fault Missing() => FileSource.Missing(Name);

    public override FileIdentity? Identify() => Posix.Identify(Name);

    public override string? ReadText() => Identify() is null ? null : File.ReadAllText(Name);

    public override Listing List() =>
        IsGlob ? new([.. FilesOnDisk], Glob.FixedFolder(Name), ListingKind.Glob)
        : IsFolder() ? new([.. FilesOnDisk], Name, ListingKind.Folder)
        : new([Name], Path.Join(Path.GetDirectoryName(Name), "."), ListingKind.File);

    public override IEnumerable<string> FileNames() =>
        IsFolder()
            ? new DirectoryInfo(Name).EnumerateFiles("*", new EnumerationOptions()).Select(file => file.Name)
            : [];

    public override bool IsFolder() => Directory.Exists(Name);

    /// <summary>A link counts even where its target does not exist, since a job may be about to write it.</summary>
    public override List<string> LinkTargets(Func<string, bool> reaches)
    {
        List<string> targets = [];
        var options = new EnumerationOptions { AttributesToSkip = FileAttributes.None };
        void Search(string within, FileNode[] above)
        {
            var folder = new DirectoryInfo(Path.Join(Name, within));
            if (!folder.Exists || Posix.Identify(folder.FullName) is not { } own || above.Contains(own.Node))
                return;
            foreach (FileSystemInfo entry in folder.EnumerateFileSystemInfos("*", options))
            {
                if (!reaches(within + entry.Name))
                    continue;
                if (entry.LinkTarget is not null && Target(entry.FullName) is { } target)
                    targets.Add(target);
                if (entry is DirectoryInfo)
                    Search($"{within}{entry.Name}/", [.. above, own.Node]);
            }
        }

        Search("", []);
        return targets;
    }

    public override IEnumerable<(string Name, FileIdentity? Identity)> Stamps()
    {
        IEnumerable<string> files = IsFolder()
            ? OwnFiles
                .Tables(Name)
                .Append(OwnFiles.Success)
                .Order(StringComparer.Ordinal)
                .Select(file => Path.Join(Name, file))
            : [Name];
        return files.Select(file => (file, Posix.Identify(file)));
    }

    public override StagedOutput Stage() => new StagedFile(Name);

    public override IStagedFolder StageFolder(IReadOnlyList<string> tables) => new StagedFolder(Name, tables);

    /// <summary>Null for a link that leads in a circle, which the job that reads it will report.</summary>
    private static string? Target(string link)
    {
        try
        {
            return Posix.Resolve(link);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static bool IsTable(string path) => TableNames.IsData(Path.GetFileName(path), Directory.Exists(path));

    private static IEnumerable<string> Walk(string path, FileNode[] above)
    {
        if (path == "-" || !Directory.Exists(path))
            return [path];
        FileNode node = Posix.Identify(path)!.Value.Node;
        if (above.Contains(node))
            throw Fault.Usage($"{path} is a link to a folder that holds it.");
        return Directory
            .EnumerateFileSystemEntries(path)
            .Where(IsTable)
            .Order(StringComparer.Ordinal)
            .SelectMany(entry => Walk(entry, [.. above, node]));
    }

    private IEnumerable<Location> Above(string path)
    {
        while (Path.GetDirectoryName(path) is { } folder)
            yield return new DiskLocation(path = folder, storage);
    }
}
