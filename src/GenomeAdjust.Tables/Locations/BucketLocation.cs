using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Locations;

/// <summary>An object, a prefix or a glob in a bucket. The rules are those for files and folders.</summary>
internal sealed class BucketLocation(string name, Storage storage) : Location(name)
{
    private const int MostNames = 1000;

    public override string Resolved => RemoteIdentity.Resolve(Name);

    public override string AsPath => Path.GetFullPath(Name[(Name.IndexOf(':') + 2)..]);

    /// <summary>Only a request could tell whether a key with wildcards is an object's own.</summary>
    public override bool IsGlob => Glob.IsPattern(Name);

    public override bool NamesFolder => Parsed == Parsed.AsFolder;

    public override long BytesToWrite => Upload.BytesHeld;

    public override IEnumerable<Location> FoldersAbove
    {
        get
        {
            for (string path = Name; path.LastIndexOf('/') is var slash && slash > "s3://".Length;)
                yield return new BucketLocation(path = path[..slash], storage);
        }
    }

    private BucketPath Parsed => field ??= BucketPath.Parse(Name);

    private Bucket Bucket => field ??= new(Parsed, storage.Access);

    public override Location Below(string relative) => At(Parsed.Below(relative));

    public override Location Beside(string ending)
    {
        string key = Parsed.Key.TrimEnd('/');
        return At(Parsed with { Key = key.Insert(key.LastIndexOf('/') + 1, ".") + ending });
    }

    public override Source? Find() => Bucket.Find(Parsed) is { } stored ? Open(stored) : null;

    public override Listing List()
    {
        if (IsGlob)
        {
            var root = BucketPath.Parse(Glob.FixedFolder(Name));
            string start = Parsed.Key[..Parsed.Key.AsSpan().IndexOfAny(Glob.Wildcards)];
            StoredObject[] listed = List(Parsed with { Key = start });
            if (Array.Find(listed, stored => stored.Path == Parsed) is { } exact)
                return Found([exact], Parsed.Parent, ListingKind.File);
            Func<string[], bool> matches = Glob.MatchesKey(Name);
            return Found(listed.Where(stored => matches(NamesBelow(root, stored))), root, ListingKind.Glob);
        }

        (StoredObject? single, StoredObject[] within) = ObjectOrFolder();
        return within is []
            ? Found([single ?? throw Missing()], Parsed.Parent, ListingKind.File)
            : Found(
                within.Where(stored => TableNames.AreOfTable(NamesBelow(Parsed.AsFolder, stored))),
                Parsed.AsFolder,
                ListingKind.Folder
            );
    }

    public override IEnumerable<string> FileNames()
    {
        BucketPath folder = Parsed.AsFolder;
        try
        {
            return storage.Listed.NamesIn(folder)
                ?? [.. Bucket.List(folder).Take(MostNames).Select(stored => stored.Path.Key[folder.Key.Length..])];
        }
        catch (RemoteFault fault) when (fault.Status == 403)
        {
            return [];
        }
    }

    public override IEnumerable<(string Name, FileIdentity? Identity)> Stamps() =>
        Bucket
            .List(Parsed.AsFolder)
            .Append(Bucket.Find(Parsed))
            .OfType<StoredObject>()
            .Select(stored => (stored.Path.ToString(), (FileIdentity?)stored.Identity));

    public override StagedOutput Stage() => new StagedObject(Parsed, storage.Access);

    public override IStagedFolder StageFolder(IReadOnlyList<string> tables) =>
        new StagedPrefix(Parsed, tables, storage);

    private static string[] NamesBelow(BucketPath folder, StoredObject stored) =>
        PathStyle.Unix.Names(stored.Path.Key[folder.Key.Length..]);

    private BucketLocation At(BucketPath path) => new(path.ToString(), storage);

    private BucketObject Open(StoredObject stored) => new(Bucket, stored, storage);

    private (StoredObject? Single, StoredObject[] Within) ObjectOrFolder()
    {
        StoredObject? single;
        try
        {
            single = Bucket.Find(Parsed);
        }
        catch (RemoteFault denied) when (denied.Status == 403)
        {
            // Who may read only what lies in a folder is not told that no object has the folder's name.
            try
            {
                if (List(Parsed.AsFolder) is [_, ..] within)
                    return (null, within);
            }
            catch (RemoteFault) { }
            throw;
        }

        // Some tools mark a folder with an empty object of its name.
        return (single, single is { Length: > 0 } ? [] : List(Parsed.AsFolder));
    }

    private Listing Found(IEnumerable<StoredObject> objects, BucketPath root, ListingKind kind)
    {
        Source[] sources = [.. objects.Select(Open)];
        return new([.. sources.Select(source => source.Name)], root.ToString(), kind) { Sources = sources };
    }

    /// <summary>In the order in which folders are walked, and without the objects that only mark one.</summary>
    private StoredObject[] List(BucketPath prefix)
    {
        StoredObject[] listed =
        [
            .. Bucket
                .List(prefix)
                .Where(stored =>
                    !stored.Path.Key.EndsWith('/') && !stored.Path.Key.EndsWith("_$folder$", StringComparison.Ordinal)
                )
                .OrderBy(stored => stored.Path.Key.Replace('/', '\0'), StringComparer.Ordinal),
        ];
        storage.Listed.Add(prefix, listed);
        return listed;
    }
}
