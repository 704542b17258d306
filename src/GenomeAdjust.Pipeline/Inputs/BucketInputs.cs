using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Inputs;

/// <summary>Finds the objects that a key, a prefix or a glob stands for, by the rules for files and folders.</summary>
internal sealed class BucketInputs(ReadSettings reading)
{
    private readonly List<string> listedPrefixes = [];
    private readonly Dictionary<string, List<string>> namesByFolder = [];

    public NamedInputs Find(string name)
    {
        var path = BucketPath.Parse(name);
        var bucket = new Bucket(path, reading.Access);
        NamedInputs Found(IEnumerable<StoredObject> objects, BucketPath root, InputKind kind)
        {
            Source[] sources = [.. objects.Select(stored => new BucketObject(bucket, stored, reading.TempFolder))];
            return new([.. sources.Select(source => source.Name)], root.ToString(), kind) { Sources = sources };
        }

        if (Glob.IsPattern(name))
        {
            var root = BucketPath.Parse(Glob.FixedFolder(name));
            BucketPath start = path with { Key = path.Key[..path.Key.AsSpan().IndexOfAny(Glob.Wildcards)] };
            StoredObject[] listed = List(bucket, start);
            if (Array.Find(listed, stored => stored.Path == path) is { } exact)
                return Found([exact], Parent(path), InputKind.File);
            Func<string[], bool> matches = Glob.MatchesKey(name);
            return Found(listed.Where(stored => matches(NamesBelow(root, stored))), root, InputKind.Glob);
        }

        // Some tools mark a folder with an empty object of its name.
        StoredObject? single = bucket.Find(path);
        StoredObject[] within = single is { Length: > 0 } ? [] : List(bucket, path.AsFolder);
        return within is []
            ? Found([single ?? throw FileSource.Missing(name)], Parent(path), InputKind.File)
            : Found(
                within.Where(stored => InputSet.AreOfTable(NamesBelow(path.AsFolder, stored))),
                path.AsFolder,
                InputKind.Folder
            );
    }

    /// <summary>Some names of the objects in a folder. None where it may not be listed.</summary>
    public IEnumerable<string> NamesIn(string folder)
    {
        BucketPath path = BucketPath.Parse(folder).AsFolder;
        if (listedPrefixes.Exists(prefix => path.ToString().StartsWith(prefix, StringComparison.Ordinal)))
            return namesByFolder.GetValueOrDefault(path.ToString(), []);
        try
        {
            return
            [
                .. new Bucket(path, reading.Access)
                    .List(path)
                    .Take(1000)
                    .Select(stored => stored.Path.Key[path.Key.Length..]),
            ];
        }
        catch (RemoteFault fault) when (fault.Status == 403)
        {
            return [];
        }
    }

    private static BucketPath Parent(BucketPath path) =>
        path with
        {
            Key = path.Key[..(path.Key.LastIndexOf('/') + 1)],
        };

    private static string[] NamesBelow(BucketPath folder, StoredObject stored) =>
        PathStyle.Unix.Names(stored.Path.Key[folder.Key.Length..]);

    /// <summary>In the order in which folders are walked, and without the objects that only mark one.</summary>
    private StoredObject[] List(Bucket bucket, BucketPath prefix)
    {
        StoredObject[] listed =
        [
            .. bucket
                .List(prefix)
                .Where(stored =>
                    !stored.Path.Key.EndsWith('/') && !stored.Path.Key.EndsWith("_$folder$", StringComparison.Ordinal)
                )
                .OrderBy(stored => stored.Path.Key.Replace('/', '\0'), StringComparer.Ordinal),
        ];
        listedPrefixes.Add(prefix.ToString());
        foreach (IGrouping<BucketPath, StoredObject> folder in listed.GroupBy(stored => Parent(stored.Path)))
            namesByFolder[folder.Key.ToString()] =
            [
                .. folder.Select(stored => stored.Path.Key[folder.Key.Key.Length..]),
            ];
        return listed;
    }
}
