using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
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
    /// <summary>The empty parts of a dataset, which are not among <see cref="Files"/>.</summary>
    public IReadOnlyList<Input> Blank { get; init; } = [];

    public List<Warning> Warnings { get; init; } = [];

    public IEnumerable<Input> All => Files.Concat(Blank);

    public static InputSet Find(IReadOnlyList<string> given, Storage storage)
    {
        Listing[] found = [.. given.Select(name => storage.At(name).List())];
        foreach ((string name, Listing named) in given.Zip(found).Where(pair => pair.Second.Files is []))
            throw Fault.Storage(
                named.Kind == ListingKind.Glob ? $"{name}: no file matches." : $"{name}: the folder holds no tables."
            );
        List<string> paths = [.. found.SelectMany(named => named.Files)];
        string[] folders = [.. given.Where((_, index) => found[index].Kind == ListingKind.Folder)];
        bool isDataset = found is not [{ Kind: ListingKind.File }];
        ILookup<string, Source> opened = found.SelectMany(named => named.Sources).ToLookup(source => source.Name);
        if (paths.Count(path => path == "-") > 1)
            throw Fault.Usage("Standard input is named twice.");

        List<Warning> warnings = [.. DropUnfinished(paths), .. given.Zip(found, Gap).OfType<Warning>()];
        if (VersionedTables.Check(paths, storage) is { } inTable)
            warnings.Add(inTable);

        string root = found.Select(named => storage.At(named.Root).AsPath).Aggregate(CommonFolder);
        Input[] inputs =
        [
            .. paths.Select(path => new Input(
                opened[path].FirstOrDefault() ?? storage.At(path).Open(),
                path == "-" ? "stdin" : Path.GetRelativePath(root, storage.At(path).AsPath)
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
                $"{input.File.Name} is empty, and adds no rows. "
                    + "If the job that wrote it failed, its tests are missing here."
            ))
        );
        return new InputSet([.. inputs.Except(blank)], folders, isDataset) { Blank = blank, Warnings = warnings };
    }

    /// <summary>The first of <see cref="Folders"/> in which an output lies, or null.</summary>
    public string? FolderThatHolds(string output) =>
        output == "-" ? null : Folders.FirstOrDefault(folder => Location.Of(output).LiesIn(Location.Of(folder)));

    public void Dispose()
    {
        foreach (Input input in All)
            input.File.Dispose();
    }

    private static Warning? Gap(string name, Listing named) =>
        named.Kind == ListingKind.Glob && Glob.UnmetChoices(name, named.Files).ToArray() is [_, ..] unmet
            ? new Warning(
                Concern.MissingInput,
                $"{name}: no file matches for {Wording.List(unmet)}. If there should be one, its tests are missing."
            )
            : null;

    private static string CommonFolder(string a, string b) =>
        PathStyle.Current.LiesIn(b, a) || Path.GetDirectoryName(a) is not { } parent ? a : CommonFolder(parent, b);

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
}
