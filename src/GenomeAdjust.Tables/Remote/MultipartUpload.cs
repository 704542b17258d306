using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using Amazon.S3.Model;

namespace GenomeAdjust.Tables.Remote;

/// <summary>The requests of one upload in parts. Each counts only once the server has confirmed it.</summary>
internal sealed class MultipartUpload
{
    private const double SlowestBytesPerSecond = 100_000;
    private const double SecondsForServer = 900;

    private readonly Bucket bucket;
    private readonly BucketPath path;
    private readonly string id;

    public MultipartUpload(Bucket bucket, BucketPath path)
    {
        (this.bucket, this.path) = (bucket, path);
        var request = new InitiateMultipartUploadRequest
        {
            BucketName = path.Bucket,
            Key = path.Key,
            RequestPayer = bucket.Payer,
        };
        id = bucket
            .Send(
                "write",
                path,
                (s3, timeout) => s3.InitiateMultipartUploadAsync(request, timeout),
                isWhole: answer => answer.UploadId is [_, ..]
            )
            .UploadId;
    }

    public PartETag SendPart(int number, ArraySegment<byte> bytes, CancellationToken stop)
    {
        UploadPartRequest Request() =>
            new()
            {
                BucketName = path.Bucket,
                Key = path.Key,
                UploadId = id,
                PartNumber = number,
                InputStream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count),
                UseChunkEncoding = false,
                RequestPayer = bucket.Payer,
            };
        UploadPartResponse sent = bucket.Send(
            "write",
            path,
            (s3, timeout) => s3.UploadPartAsync(Request(), timeout),
            isWhole: answer => answer.ETag is [_, ..],
            bytes.Count / SlowestBytesPerSecond,
            stop
        );
        return new(number, sent.ETag);
    }

    public PartETag CopyPart(int number, BucketObject from, Sources.ByteRange range, CancellationToken stop)
    {
        try
        {
            return CopyPart(number, from.Stored.Path, range, [from.Stored.ETag], stop);
        }
        catch (RemoteFault refusal) when (refusal.Status == 412)
        {
            // SeaweedFS denies this condition for every object that was uploaded in parts. So the version is asked for,
            // before the copy and after it.
            from.CheckUnchanged();
            PartETag copied = CopyPart(number, from.Stored.Path, range, tags: null, stop);
            from.CheckUnchanged();
            return copied;
        }
    }

    public void Complete(List<PartETag> parts, long length)
    {
        var request = new CompleteMultipartUploadRequest
        {
            BucketName = path.Bucket,
            Key = path.Key,
            UploadId = id,
            PartETags = parts,
            RequestPayer = bucket.Payer,
        };
        try
        {
            bucket.Send(
                "write",
                path,
                (s3, timeout) => s3.CompleteMultipartUploadAsync(request, timeout),
                isWhole: answer => answer.ETag is [_, ..],
                SecondsForServer
            );
        }
        catch (RemoteFault)
        {
            // The server may have done the work, and only its answer was lost. It then knows the upload no more.
            if (!HasArrived(parts, length))
                throw;
        }
    }

    /// <summary>Frees the parts. It takes a few seconds at most, and never throws.</summary>
    public void Abort()
    {
        using var timer = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        var request = new AbortMultipartUploadRequest
        {
            BucketName = path.Bucket,
            Key = path.Key,
            UploadId = id,
            RequestPayer = bucket.Payer,
        };
        try
        {
            bucket.Send(
                "abort",
                path,
                (s3, timeout) => s3.AbortMultipartUploadAsync(request, timeout),
                isWhole: _ => true,
                stop: timer.Token
            );
        }
        catch (RemoteFault)
        {
            // The failure that led here is the one to report.
        }
    }

    private PartETag CopyPart(
        int number,
        BucketPath from,
        Sources.ByteRange range,
        List<string>? tags,
        CancellationToken stop
    )
    {
        var request = new CopyPartRequest
        {
            SourceBucket = from.Bucket,
            SourceKey = from.Key,
            ETagToMatch = tags,
            FirstByte = range.Offset,
            LastByte = range.End - 1,
            DestinationBucket = path.Bucket,
            DestinationKey = path.Key,
            UploadId = id,
            PartNumber = number,
            RequestPayer = bucket.Payer,
        };
        CopyPartResponse copied = bucket.Send(
            "write",
            path,
            (s3, timeout) => s3.CopyPartAsync(request, timeout),
            isWhole: _ => true,
            SecondsForServer,
            stop
        );

        // A service that does not know the request may take it for the upload of an empty part.
        return new(
            number,
            copied.ETag ?? throw new RemoteFault(501, $"Cannot write {path}: the server copies no parts.")
        );
    }

    /// <summary>
    /// Whether the object is made of just these parts, and is no older one. S3 tags it with the MD5 of their tags.
    /// </summary>
    [SuppressMessage("Security", "CA5351", Justification = "The server chooses the hash, and it guards no secret.")]
    private bool HasArrived(List<PartETag> parts, long length)
    {
        try
        {
            byte[] tags = Convert.FromHexString(string.Concat(parts.Select(part => part.ETag.Trim('"'))));
            return bucket.Find(path) is { } found
                && found.Length == length
                && found.ETag.Trim('"') == $"{Convert.ToHexStringLower(MD5.HashData(tags))}-{parts.Count}";
        }
        catch (Exception e) when (e is RemoteFault or FormatException or CryptographicException)
        {
            return false;
        }
    }
}
