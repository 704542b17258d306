using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Remote;

namespace GenomeAdjust.Tables.Replacing;

/// <summary>The uploads that this process has begun. A bucket bills their parts until they are ended.</summary>
internal static class OpenUploads
{
    private const int RequestsAtOnce = 16;
    private static readonly HashSet<Upload> Begun = [];

    public static Upload Begin(BucketPath path, RemoteAccess access)
    {
        var upload = new Upload(path, access);
        lock (Staging.Gate)
            Begun.Add(upload);
        return upload;
    }

    /// <summary>Ends those of the uploads that are not complete.</summary>
    public static void Abort(Upload[] uploads)
    {
        AtOnce(uploads, upload => upload.Abort());
        lock (Staging.Gate)
            Begun.ExceptWith(uploads);
    }

    /// <summary>The caller holds <see cref="Staging.Gate"/>.</summary>
    public static void AbortAll() => Abort([.. Begun]);

    /// <summary>Makes a request for each item, several at a time.</summary>
    public static void AtOnce<T>(T[] items, Action<T> request) =>
        new Workers(RequestsAtOnce).Run(items.Length, index => request(items[index]));
}
