namespace GenomeAdjust.Tables.Remote;

/// <summary>What the listings of a job's inputs have shown, so that no folder among them is listed again.</summary>
internal sealed class ListedObjects
{
    private readonly List<string> prefixes = [];
    private readonly Dictionary<BucketPath, string[]> namesByFolder = [];

    public void Add(BucketPath prefix, StoredObject[] listed)
    {
        prefixes.Add(prefix.ToString());
        foreach (IGrouping<BucketPath, StoredObject> folder in listed.GroupBy(stored => stored.Path.Parent))
            namesByFolder[folder.Key] = [.. folder.Select(stored => stored.Path.Key[folder.Key.Key.Length..])];
    }

    /// <summary>Null where no listing has covered the folder.</summary>
    public string[]? NamesIn(BucketPath folder) =>
        prefixes.Exists(prefix => folder.ToString().StartsWith(prefix, StringComparison.Ordinal))
            ? namesByFolder.GetValueOrDefault(folder, [])
            : null;
}
