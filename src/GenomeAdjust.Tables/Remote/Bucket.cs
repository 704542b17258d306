using System.Collections.Concurrent;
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
    private static readonly ConcurrentDictionary<(string, string, bool), BucketClient> Clients = [];

    public BucketClient Client { get; } =
        Clients.GetOrAdd((root.Scheme, root.Bucket, access.Unsigned), _ => new(root.Scheme, access.Unsigned));

    public RequestPayer? Payer => access.RequesterPays ? RequestPayer.Requester : null;

    /// <summary>Null where there is no such object.</summary>
    public StoredObject? Find(BucketPath path)
    {
        if (path.Key is "" or [.., '/'])
            return null;
        try
        {
            GetObjectMetadataResponse found = Send($"read {path}", (s3, timeout) => s3.GetObjectMetadataAsync(
                    new()
                    {
                        BucketName = path.Bucket,
                        Key = path.Key,
                        RequestPayer = Payer,
                    },
                    timeout
                ));
            return new(path, found.ContentLength, found.ETag);
        }
        catch (RemoteFault fault) when (fault.Status == 404)
        {
            return null;
        }
    }

    /// <summary>All objects whose keys start so. The next page is asked for only when it is needed.</summary>
    public IEnumerable<StoredObject> List(BucketPath prefix)
    {
        string? next = null;
        do
        {
            ListObjectsV2Response page = Send($"list {prefix}", (s3, timeout) => s3.ListObjectsV2Async(
                    new()
                    {
                        BucketName = prefix.Bucket,
                        Prefix = prefix.Key,
                        ContinuationToken = next,
                        RequestPayer = Payer,
                    },
                    timeout
                ));
            foreach (S3Object found in page.S3Objects ?? [])
                yield return new(prefix with { Key = found.Key }, found.Size ?? 0, found.ETag);
            next = page.IsTruncated is not true
                ? null
                : page.NextContinuationToken
                    ?? throw new RemoteFault(0, $"Cannot list {prefix}: the server breaks off its list.");
        } while (next is not null);
    }

    public void Put(BucketPath path, byte[] content) => Send($"write {path}", (s3, timeout) => s3.PutObjectAsync(
                new()
                {
                    BucketName = path.Bucket,
                    Key = path.Key,
                    InputStream = new MemoryStream(content),
                    UseChunkEncoding = false,
                    RequestPayer = Payer,
                },
                timeout
            ));

    /// <summary>Amazon deletes an absent object without complaint, and Google answers 404.</summary>
    public void Delete(BucketPath path)
    {
        try
        {
            Send($"delete {path}", (s3, timeout) => s3.DeleteObjectAsync(
                    new()
                    {
                        BucketName = path.Bucket,
                        Key = path.Key,
                        RequestPayer = Payer,
                    },
                    timeout
                ));
        }
        catch (RemoteFault fault) when (fault.Status == 404) { }
    }

    /// <summary>Makes a request, with retries. It may take some seconds longer than the usual patience.</summary>
    public T Send<T>(
        string action,
        Func<AmazonS3Client, CancellationToken, Task<T>> request,
        double extraSeconds = 0,
        CancellationToken stop = default
    ) =>
        Retries.Run(
            action,
            timer =>
            {
                timer.CancelAfter(Retries.Patience + TimeSpan.FromSeconds(extraSeconds));
                return Client.Send(s3 => request(s3, timer.Token));
            },
            stop
        );
}
