using System.Collections.Concurrent;
using System.Net;
using Amazon.S3;
using Amazon.S3.Model;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>An object as a listing gives it.</summary>
internal sealed record StoredObject(BucketPath Path, long Length, string ETag)
{
    public FileIdentity Identity => RemoteIdentity.Of(Path.ToString(), Length, ETag);
}

/// <summary>The requests to a bucket.</summary>
internal sealed class Bucket(BucketPath root, RemoteAccess access)
{
    private static readonly ConcurrentDictionary<(string, string, RemoteAccess), BucketClient> Clients = [];

    public BucketClient Client { get; } =
        Clients.GetOrAdd((root.Scheme, root.Bucket, access), _ => new(root.Scheme, access));

    public RequestPayer? Payer => access.RequesterPays && !Client.IsOfGoogle ? RequestPayer.Requester : null;

    /// <summary>Null where there is no such object.</summary>
    public StoredObject? Find(BucketPath path)
    {
        if (path.Key is "" or [.., '/'])
            return null;
        var request = new GetObjectMetadataRequest
        {
            BucketName = path.Bucket,
            Key = path.Key,
            RequestPayer = Payer,
        };
        try
        {
            GetObjectMetadataResponse found = Send(
                "read",
                path,
                (s3, timeout) => s3.GetObjectMetadataAsync(request, timeout),
                isWhole: answer => answer.ETag is [_, ..] && answer.Headers["Content-Length"] is not null
            );
            return new(path, found.ContentLength, found.ETag);
        }
        catch (RemoteFault fault) when (fault.Status == 404)
        {
            return null;
        }
    }

    /// <summary>
    /// All objects whose keys start so. A page may be short or empty, and still have a next one. That is asked for only
    /// when it is needed.
    /// </summary>
    public IEnumerable<StoredObject> List(BucketPath prefix)
    {
        HashSet<string> asked = [];
        string? next = null;
        do
        {
            ListObjectsV2Response page = Page(prefix, next);
            foreach (S3Object found in page.S3Objects ?? [])
            {
                string key = page.Encoding == EncodingType.Url ? WebUtility.UrlDecode(found.Key) : found.Key;
                yield return new(prefix with { Key = key }, found.Size!.Value, found.ETag);
            }
            next = page.IsTruncated == true ? page.NextContinuationToken ?? "" : null;
            if (next is not null && (next == "" || !asked.Add(next)))
                throw new RemoteFault(0, $"Cannot list {prefix}: the server breaks off its list.");
        } while (next is not null);
    }

    public void PutEmpty(BucketPath path) =>
        Send(
            "write",
            path,
            (s3, timeout) =>
                s3.PutObjectAsync(
                    new()
                    {
                        BucketName = path.Bucket,
                        Key = path.Key,
                        InputStream = new MemoryStream(),
                        UseChunkEncoding = false,
                        RequestPayer = Payer,
                    },
                    timeout
                ),
            isWhole: answer => answer.ETag is [_, ..]
        );

    /// <summary>Amazon deletes an absent object without complaint, and Google answers 404.</summary>
    public void Delete(BucketPath path)
    {
        var request = new DeleteObjectRequest
        {
            BucketName = path.Bucket,
            Key = path.Key,
            RequestPayer = Payer,
        };
        try
        {
            Send("delete", path, (s3, timeout) => s3.DeleteObjectAsync(request, timeout), isWhole: _ => true);
        }
        catch (RemoteFault fault) when (fault.Status == 404) { }
    }

    /// <summary>Makes a request, with retries.</summary>
    /// <param name="verb">Follows "Cannot" in a message.</param>
    /// <param name="path">What it is about.</param>
    /// <param name="request">Makes one attempt.</param>
    /// <param name="isWhole">
    /// Whether an answer says all that it must. The status 200 alone is no success: S3 sends it before it has done the
    /// work, and the SDK takes an empty body for one without any content.
    /// </param>
    /// <param name="extraSeconds">How much longer than the usual patience it may take.</param>
    /// <param name="stop">Ends all attempts.</param>
    public T Send<T>(
        string verb,
        BucketPath path,
        Func<AmazonS3Client, CancellationToken, Task<T>> request,
        Func<T, bool> isWhole,
        double extraSeconds = 0,
        CancellationToken stop = default
    ) =>
        Retries.Run(
            verb,
            path.ToString(),
            timer =>
            {
                timer.CancelAfter(Retries.Patience + TimeSpan.FromSeconds(extraSeconds));
                T answer = Client.Send(s3 => request(s3, timer.Token));
                return isWhole(answer) ? answer : throw new IOException("the server's answer does not confirm it");
            },
            stop
        );

    /// <summary>The keys come encoded as in a link, since XML cannot hold every character that a key may.</summary>
    private ListObjectsV2Response Page(BucketPath prefix, string? token) =>
        Send(
            "list",
            prefix,
            (s3, timeout) =>
                s3.ListObjectsV2Async(
                    new()
                    {
                        BucketName = prefix.Bucket,
                        Prefix = prefix.Key,
                        ContinuationToken = token,
                        Encoding = EncodingType.Url,
                        RequestPayer = Payer,
                    },
                    timeout
                ),
            isWhole: page =>
                page.IsTruncated is not null
                && (page.S3Objects ?? []).TrueForAll(found => found is { Key: not null, Size: not null })
        );
}
