using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>
/// A file on a web server. Ranges can be joined only where the server tells the file's length and version, so any other
/// file is fetched once, whole.
/// </summary>
internal sealed class WebFile : RemoteSource
{
    private static readonly ByteRange FirstByte = new(0, 1);

    private WebFile(string name, FileIdentity identity, Storage storage, Source? copy)
        : base(name, identity, storage) => Copy = copy;

    public static WebFile At(string name, Storage storage) => Retries.Run("read", name, timer =>
        {
            WebFile Copied(Reply whole)
            {
                (Source copy, ulong hash) = whole.Spool(name, storage.TempFolder, timer);
                return new(name, RemoteIdentity.Of(name, copy.Length, $"{hash}"), storage, copy);
            }

            using (Reply? first = WebRequests.Get(name, FirstByte, timer.Token))
            {
                if (first is { Range: null })
                    return Copied(first);
                if (first is { FileLength: { } length, Version: { } version })
                    return new WebFile(name, RemoteIdentity.Of(name, length, version), storage, null);
            }
            using Reply? all = WebRequests.Get(name, null, timer.Token);
            return all is { Range: null } ? Copied(all) : throw new IOException("the server sends only a part of it");
        });

    public override void CheckUnchanged()
    {
        if (Copy is null)
            Fetch(FirstByte);
    }

    protected override Reply Get(ByteRange range, CancellationToken cancellation) =>
        WebRequests.Get(Name, range, cancellation) ?? throw StorageFaults.Changed(Name);
}
