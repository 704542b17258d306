using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Inputs;

/// <summary>The files that the user's paths, folders and globs stand for.</summary>
/// <param name="Files">In the order given; within a folder or glob, by name.</param>
/// <param name="Folders">The folders that were given.</param>
/// <param name="IsDataset">
/// Whether the output is a folder: it does not depend on how many files a glob happens to match.
/// </param>
internal sealed record InputSet(IReadOnlyList<Input> Files, IReadOnlyList<string> Folders, bool IsDataset) : IDisposable
{
    /// <summary>Indexes, checksums and notes that lie beside result files.</summary>
    private static readonly string[] Companions =
    [
        ".crc",
        ".tbi",
        ".csi",
        ".md5",
        ".sha256",
        ".log",
        ".json",
        ".yaml",
        ".yml",
        ".md",
        ".html",
    ];

    /// <summary>The empty parts of a dataset, which are not among <see cref="Files"/>.</summary>
    public IReadOnlyList<Input> Blank { get; init; } = [];

    public List<Warning> Warnings { get; init; } = [];

    public static InputSet Find(IReadOnlyList<string> given, ReadSettings reading)
    {
        var buckets = new BucketInputs(reading);
        NamedInputs[] found = [.. given.Select(name => NamedInputs.Find(name, buckets))];
        foreach ((string name, NamedInputs named) in given.Zip(found).Where(pair => pair.Second.Files is []))
            throw Fault.Storage(
                named.Kind == InputKind.Glob ? $"{name}: no file matches." : $"{name}: the folder holds no tables."
            );
        List<string> paths = [.. found.SelectMany(named => named.Files)];
        string[] folders = [.. given.Where((_, index) => found[index].Kind == InputKind.Folder)];
        bool isDataset = found is not [{ Kind: InputKind.File }];
        ILookup<string, Source> opened = found.SelectMany(named => named.Sources).ToLookup(source => source.Name);
        if (paths.Count(path => path == "-") > 1)
            throw Fault.Usage("Standard input is named twice.");

        List<Warning> warnings = [.. DropUnfinished(paths), .. given.Zip(found, Gap).OfType<Warning>()];
        if (VersionedTables.Check(paths, buckets) is { } inTable)
            warnings.Add(inTable);

        string root = found.Select(named => NamedInputs.Place(named.Root)).Aggregate(CommonFolder);
        Input[] inputs =
        [
            .. paths.Select(path => new Input(
                opened[path].FirstOrDefault() ?? reading.Open(path),
                path == "-" ? "stdin" : Path.GetRelativePath(root, NamedInputs.Place(path))
            )),
        ];
        if (
            inputs.GroupBy(input => input.File.Identity.Node).FirstOrDefault(same => same.Count() > 1)?.ToArray()
            is [var first, var second, ..]
        )
            throw Fault.Usage(
                $"{first.File.Name} is given "
                    + $"twice{(first.File.Name == second.File.Name ? "" : $", also as {second.File.Name}")}. "
                    + "Its tests would count double; name it once."
            );

        // Where all are empty, the first is reported as it is opened.
        Input[] blank = [.. inputs.Where(input => Table.IsBlank(input.File))];
        if (blank.Length == inputs.Length)
            blank = [];
        warnings.AddRange(
            blank.Select(input => new Warning(
                Concern.EmptyInput,
                $"{input.File.Name} is empty, and is passed over. "
                    + "If the job that wrote it failed, its tests are missing here."
            ))
        );
        return new InputSet([.. inputs.Except(blank)], folders, isDataset) { Blank = blank, Warnings = warnings };
    }

    /// <summary>A name with wildcards is a glob, unless a file has just that name.</summary>
    public static bool IsGlob(string name) =>
        !RemoteName.IsOnWeb(name) && Glob.IsPattern(name) && Posix.Identify(name) is null;

    /// <summary>The files that a path, folder or glob stands for now.</summary>
    public static IEnumerable<string> Expand(string name) =>
        IsGlob(name) ? Glob.Expand(name).Where(IsTable).SelectMany(path => Walk(path, [])) : Walk(name, []);

    /// <summary>As in Spark, a name that starts with . or _ is no data, unless it is a folder key.</summary>
    public static bool IsHidden(string name) =>
        name is ['.', ..] || (name is ['_', ..] && !name.Contains('=', StringComparison.Ordinal));

    /// <summary>Whether the names of some folders and then of a file lead to a table.</summary>
    public static bool AreOfTable(string[] names) =>
        names.Index().All(name => IsData(name.Item, isFolder: name.Index < names.Length - 1));

    /// <summary>Both names must be resolved.</summary>
    public static bool IsWithin(string path, string folder) =>
        RemoteName.Is(path) || RemoteName.Is(folder)
            ? $"{path}/".StartsWith($"{folder}/", StringComparison.Ordinal)
            : Path.GetRelativePath(folder, path) is var relative
                && !PathStyle.Current.LeadsOut(relative)
                && !Path.IsPathRooted(relative);

    /// <summary>The first of <see cref="Folders"/> in which an output lies, or null.</summary>
    public string? FolderThatHolds(string output) =>
        output == "-"
            ? null
            : Folders.FirstOrDefault(folder => IsWithin(RemoteName.Resolve(output), RemoteName.Resolve(folder)));

    public void Dispose()
    {
        foreach (Input input in Files.Concat(Blank))
            input.File.Dispose();
    }

    private static Warning? Gap(string name, NamedInputs named) =>
        named.Kind == InputKind.Glob && Glob.UnmetChoices(name, named.Files).ToArray() is [_, ..] unmet
            ? new Warning(
                Concern.MissingInput,
                $"{name}: no file matches for {Wording.List(unmet)}. If there should be one, its tests are missing."
            )
            : null;

    private static string CommonFolder(string a, string b) =>
        IsWithin(b, a) || Path.GetDirectoryName(a) is not { } parent ? a : CommonFolder(parent, b);

    /// <summary>
    /// A glob that the shell has expanded may reach the folder in which Spark keeps the output of unfinished tasks.
    /// Those repeat the finished ones.
    /// </summary>
    private static IEnumerable<Warning> DropUnfinished(List<string> paths)
    {
        static bool IsUnfinished(string path) => path.Split('/', '\\').SkipLast(1).Contains("_temporary");
        if (paths.Find(IsUnfinished) is not { } example || paths.TrueForAll(IsUnfinished))
            return [];
        int dropped = paths.RemoveAll(IsUnfinished);
        return
        [
            new(
                Concern.UnfinishedInput,
                $"Passed over as unfinished: {Wording.Count(dropped, "file")} in _temporary, such as {example}."
            ),
        ];
    }

    private static bool IsTable(string path) => IsData(Path.GetFileName(path), Directory.Exists(path));

    private static bool IsData(string name, bool isFolder) =>
        !IsHidden(name)
        && !name.StartsWith("~$", StringComparison.Ordinal)
        && (isFolder || !Companions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase));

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
}
