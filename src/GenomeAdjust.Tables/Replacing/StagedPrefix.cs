using System.Collections.Concurrent;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Replacing;

/// <summary>
/// An output folder in a bucket. All its tables are uploaded before the first takes its place. A bucket cannot swap
/// them in one step, so _SUCCESS is absent while it holds both old and new. Only tables with a
/// <see cref="Marker"/> are touched.
/// </summary>
internal sealed class StagedPrefix(BucketPath folder, IReadOnlyList<string> files, Storage storage) : IStagedFolder
{
    private readonly Bucket bucket = new(folder, storage.Access.ForWriting);
    private readonly ConcurrentBag<Upload> uploads = [];

    public string? Temporary => null;

    private BucketPath Success => folder.Below(OwnFiles.Success);

    public void Claim()
    {
        Dictionary<string, StoredObject> present = Present();
        ILookup<string, string> markers = MarkersIn(present);
        if (
            files.FirstOrDefault(file => present.ContainsKey(file) && !markers.Contains(Marker.Plain(file))) is
            { } foreign
        )
            throw OwnFiles.Foreign(folder.Below(foreign).ToString());

        // Beginning an upload shows whether the folder can be written, and changes nothing.
        OpenUploads.Abort([OpenUploads.Begin(Success, storage.Access)]);
    }

    /// <summary>An upload that an earlier run left open cannot be seen, and is in nobody's way.</summary>
    public void Clear() { }

    public Sink Open(string file)
    {
        Upload upload = OpenUploads.Begin(folder.Below(file), storage.Access);
        uploads.Add(upload);
        return upload;
    }

    public Dictionary<string, TableState> OwnTables()
    {
        Dictionary<string, StoredObject> present = Present();
        ILookup<string, string> markers = MarkersIn(present);
        return present
            .Keys.Where(file => markers.Contains(Marker.Plain(file)))
            .ToDictionary(
                file => file,
                file => Marker.StateInBucket(present[file], file, [.. markers[Marker.Plain(file)]])
            );
    }

    public IEnumerable<string> MarkersOf(string file) => MarkersIn(Present())[Marker.Plain(file)];

    public bool Holds(string file) => bucket.Find(folder.Below(file)) is not null;

    public void Commit(Turnover turnover)
    {
        Dictionary<string, StoredObject> present = Present();
        foreach ((string file, string copy) in turnover.SetAside)
            Copy(present[file], folder.Below(copy));

        // A table is marked before it arrives and until it is gone, so that a crash leaves none that seems foreign.
        // Its ETag is known only once it is there.
        if (present.ContainsKey(OwnFiles.Success))
            bucket.Delete(Success);
        PutEmpty(files.Select(Marker.Plain).Except(present.Keys));
        OpenUploads.AtOnce([.. uploads], upload => upload.Complete());
        present = Present();
        string[] markers =
        [
            .. files.Select(Marker.Plain),
            .. turnover.Origins,
            .. files.Where(present.ContainsKey).Select(file => Marker.InBucket(present[file], file)),
        ];
        PutEmpty(markers.Except(present.Keys));
        Delete(turnover.Removed);
        Delete(
            MarkersIn(present)
                .ExceptBy(turnover.Kept.Select(Marker.Plain), ofTable => ofTable.Key)
                .SelectMany(same => same)
                .Except(markers)
        );
        bucket.PutEmpty(Success);
    }

    public void Dispose() => OpenUploads.Abort([.. uploads]);

    private static ILookup<string, string> MarkersIn(Dictionary<string, StoredObject> present) =>
        Marker.ByTable(present.Keys.Where(file => Path.GetDirectoryName(file) == Marker.Folder));

    /// <summary>By their paths within the folder, as this system spells them.</summary>
    private Dictionary<string, StoredObject> Present() =>
        bucket
            .List(folder.AsFolder)
            .ToDictionary(stored =>
                stored.Path.Key[folder.AsFolder.Key.Length..].Replace('/', Path.DirectorySeparatorChar)
            );

    private void PutEmpty(IEnumerable<string> some) =>
        OpenUploads.AtOnce([.. some], file => bucket.PutEmpty(folder.Below(file)));

    private void Delete(IEnumerable<string> some) =>
        OpenUploads.AtOnce([.. some], file => bucket.Delete(folder.Below(file)));

    private void Copy(StoredObject table, BucketPath to)
    {
        using var source = new BucketObject(bucket, table, storage);
        using var copy = new StagedObject(to, storage.Access);
        copy.Claim();
        copy.Write(sink => sink.Copy(source, new ByteRange(0, source.Length), CancellationToken.None));
        copy.Commit();
    }
}
