using Amazon.S3.Model;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>
/// An object on its way into a bucket, in parts. Nobody sees it before <see cref="Complete"/>, and then all see it
/// whole.
/// </summary>
internal sealed class Upload : Sink
{
    /// <summary>The part that is being filled, those on their way, and one that is yet to be collected.</summary>
    public const long BytesHeld = 8 * (PartsAtOnce + 2) << 20;

    private const int PartsAtOnce = 3;
    private const int CopiesAtOnce = 8;
    private const double SlowestBytesPerSecond = 100_000;
    private const double SecondsForServer = 900;

    private readonly Bucket bucket;
    private readonly BucketPath path;
    private readonly string id;
    private readonly List<Task<PartETag>> parts = [];
    private readonly CancellationTokenSource stop = new();
    private MemoryStream? filling = new();
    private int uploaded;
    private bool copies = true;
    private volatile bool hasEnded;

    /// <summary>Begins the upload, which shows that the bucket is there and can be written.</summary>
    public Upload(BucketPath path, RemoteAccess access)
        : base(path.ToString())
    {
        this.path = path;
        bucket = new Bucket(path, access.ForWriting);
        id = bucket
            .Send($"write {path}", (s3, timeout) => s3.InitiateMultipartUploadAsync(
                    new()
                    {
                        BucketName = path.Bucket,
                        Key = path.Key,
                        RequestPayer = bucket.Payer,
                    },
                    timeout
                ))
            .UploadId;
    }

    private MemoryStream Filling => filling ?? throw new InvalidOperationException("The last part has been sent.");

    /// <summary>Sends the last part, so nothing can be written afterwards.</summary>
    public override void Flush()
    {
        if (filling is { Length: > 0 })
            SendPart();
        filling = null;
        AwaitParts(leaving: 0);
    }

    public void Complete()
    {
        // An upload needs a part, and not every service takes an empty one.
        if (Position == 0)
        {
            bucket.Put(path, []);
            Abort();
            return;
        }
        Flush();
        var request = new CompleteMultipartUploadRequest
        {
            BucketName = path.Bucket,
            Key = path.Key,
            UploadId = id,
            PartETags = parts.ConvertAll(part => part.Result),
            RequestPayer = bucket.Payer,
        };
        bucket.Send(
            $"write {path}",
            (s3, timeout) => s3.CompleteMultipartUploadAsync(request, timeout),
            SecondsForServer
        );
        hasEnded = true;
    }

    /// <summary>
    /// Frees the parts, unless the upload is complete. It takes a few seconds at most, and never throws.
    /// </summary>
    public void Abort()
    {
        if (hasEnded)
            return;
        stop.Cancel();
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
                $"abort {path}",
                (s3, timeout) => s3.AbortMultipartUploadAsync(request, timeout),
                stop: timer.Token
            );
        }
        catch (RemoteFault)
        {
            // The failure that led here is the one to report.
        }
        hasEnded = true;
    }

    /// <summary>The upload stays open for <see cref="Complete"/> or <see cref="Abort"/>.</summary>
    public override void Dispose() { }

    protected override void Append(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int size = PartSizes.Uploaded(uploaded);
            int count = (int)Math.Min(bytes.Length, size - Filling.Length);
            if (Filling.Length + count > size / 8)
                Filling.Capacity = size;
            Filling.Write(bytes[..count]);
            bytes = bytes[count..];
            if (Filling.Length == size)
                SendPart();
        }
    }

    /// <summary>
    /// The server copies from an object of its own. It may refuse, as Google's does, or where only unsigned requests
    /// may read that object. The bytes then pass through this process.
    /// </summary>
    protected override long CopyDirectly(SourceReader reader, long offset, long most)
    {
        if (
            !copies
            || Filling.Length > 0
            || most <= PartSizes.Least
            || reader is not RemoteSource.RemoteReader { Source: BucketObject { Stored: var from } }
            || from.Path.Scheme != path.Scheme
        )
            return 0;
        long size = Math.Min(most, PartSizes.Copied(from.Length));
        int before = parts.Count;
        int count = (int)Math.Min(CopiesAtOnce, most / size);
        for (int part = 0; part < count; part++)
        {
            long first = offset + part * size;
            StartPart(number => CopyPart(from, first, first + size - 1, number));
        }
        try
        {
            Task.WhenAll(parts).GetAwaiter().GetResult();
        }
        catch (RemoteFault fault) when (fault.Status is 400 or 403 or 404 or 405 or 412 or 501)
        {
            // Later parts take these numbers again. Where the object has changed, reading it will say so.
            parts.RemoveRange(before, count);
            copies = false;
            return 0;
        }
        Position += count * size;
        return count * size;
    }

    private PartETag CopyPart(StoredObject from, long first, long last, int number)
    {
        var request = new CopyPartRequest
        {
            SourceBucket = from.Path.Bucket,
            SourceKey = from.Path.Key,
            ETagToMatch = [from.ETag],
            FirstByte = first,
            LastByte = last,
            DestinationBucket = path.Bucket,
            DestinationKey = path.Key,
            UploadId = id,
            PartNumber = number,
            RequestPayer = bucket.Payer,
        };
        CopyPartResponse copied = bucket.Send(
            $"write {path}",
            (s3, timeout) => s3.CopyPartAsync(request, timeout),
            SecondsForServer,
            stop.Token
        );

        // A service that does not know the request may take it for the upload of an empty part.
        return new(
            number,
            copied.ETag ?? throw new RemoteFault(501, $"Cannot write {path}: the server copies no parts.")
        );
    }

    private void SendPart()
    {
        MemoryStream part = Filling;
        filling = new();
        uploaded++;
        AwaitParts(leaving: PartsAtOnce - 1);
        UploadPartRequest Request(int number) =>
            new()
            {
                BucketName = path.Bucket,
                Key = path.Key,
                UploadId = id,
                PartNumber = number,
                InputStream = new MemoryStream(part.GetBuffer(), 0, (int)part.Length),
                UseChunkEncoding = false,
                RequestPayer = bucket.Payer,
            };
        StartPart(number =>
            new(
                number,
                bucket
                    .Send(
                        $"write {path}",
                        (s3, timeout) => s3.UploadPartAsync(Request(number), timeout),
                        part.Length / SlowestBytesPerSecond,
                        stop.Token
                    )
                    .ETag
            )
        );
    }

    private void StartPart(Func<int, PartETag> send)
    {
        int number = parts.Count + 1;
        if (number > PartSizes.MostParts)
            throw Fault.Storage(
                $"Cannot write {path}: it is too large for one object. Divide the input into several files."
            );
        parts.Add(Task.Factory.StartNew(() => send(number), TaskCreationOptions.LongRunning));
    }

    private void AwaitParts(int leaving)
    {
        foreach (Task part in parts.SkipLast(leaving))
            part.GetAwaiter().GetResult();
    }
}
