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

    private readonly Bucket bucket;
    private readonly BucketPath path;
    private readonly MultipartUpload requests;
    private readonly List<Task<PartETag>> parts = [];
    private readonly CancellationTokenSource stop = new();
    private MemoryStream? filling = new();
    private int uploaded;
    private int partsOnTheirWay;
    private bool copies;
    private volatile bool hasEnded;

    /// <summary>Begins the upload, which shows that the bucket is there and can be written.</summary>
    public Upload(BucketPath path, RemoteAccess access)
        : base(path.ToString())
    {
        this.path = path;
        bucket = new Bucket(path, access.ForWriting);
        copies = !bucket.Client.IsOfGoogle;
        requests = new MultipartUpload(bucket, path);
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
            bucket.PutEmpty(path);
            Abort();
            return;
        }
        Flush();
        requests.Complete(parts.ConvertAll(part => part.Result), Position);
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

        // A part that is still on its way could outlive the abort.
        SpinWait.SpinUntil(() => partsOnTheirWay == 0, TimeSpan.FromSeconds(1));
        requests.Abort();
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
    /// The server copies from an object of its own. Google's cannot, and another may refuse, as where only unsigned
    /// requests may read that object. The bytes then pass through this process.
    /// </summary>
    protected override long CopyDirectly(SourceReader reader, long offset, long most)
    {
        if (
            !copies
            || Filling.Length > 0
            || most <= PartSizes.Least
            || reader is not RemoteSource.RemoteReader { Source: BucketObject from }
            || from.Stored.Path.Scheme != path.Scheme
        )
            return 0;
        long size = Math.Min(most, PartSizes.Copied(from.Length));
        int before = parts.Count;
        int count = (int)Math.Min(CopiesAtOnce, most / size);
        for (int part = 0; part < count; part++)
        {
            var range = new Sources.ByteRange(offset + part * size, size);
            StartPart(number => requests.CopyPart(number, from, range, stop.Token));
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

    private void SendPart()
    {
        MemoryStream part = Filling;
        filling = new();
        uploaded++;
        AwaitParts(leaving: PartsAtOnce - 1);
        StartPart(number => requests.SendPart(number, new(part.GetBuffer(), 0, (int)part.Length), stop.Token));
    }

    private void StartPart(Func<int, PartETag> send)
    {
        int number = parts.Count + 1;
        if (number > PartSizes.MostParts)
            throw Fault.Storage(
                $"Cannot write {path}: it is too large for one object. Divide the input into several files."
            );
        Interlocked.Increment(ref partsOnTheirWay);
        parts.Add(Task.Factory.StartNew(() => send(number), TaskCreationOptions.LongRunning));
        parts[^1].ContinueWith(_ => Interlocked.Decrement(ref partsOnTheirWay), TaskScheduler.Default);
    }

    private void AwaitParts(int leaving)
    {
        foreach (Task part in parts.SkipLast(leaving))
            part.GetAwaiter().GetResult();
    }
}
