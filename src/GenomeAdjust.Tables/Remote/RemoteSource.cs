using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>
/// A file that is fetched in ranges. Each answer must be of the version that the job began with. Where the server
/// ignores ranges, the file is copied to the temporary folder once.
/// </summary>
internal abstract class RemoteSource(string name, FileIdentity identity, Storage storage) : Source(name, identity)
{
    /// <summary>A request for fewer bytes would take no less time.</summary>
    private const int LeastRequest = 16 << 10;

    private const int SmallFile = 1 << 20;
    private const int MostStepsAhead = 32;

    private readonly Lock copying = new();

    public override bool IsDistant => true;

    public override long BytesPerThread => RangeCache.BytesPerThread;

    private RangeCache Ranges => storage.Ranges;

    /// <summary>The whole file, where the server would send no less.</summary>
    protected Source? Copy { get; set; }

    public override SourceReader Open() => Copy?.Open() ?? new RemoteReader(this);

    public override void CheckAfterReading() { }

    public override void Expect(ByteRange range)
    {
        if (Copy is null)
            Ranges.Expect(
                this,
                range with
                {
                    Length = Math.Min(RangeCache.Ahead, Math.Min(range.End, Length) - range.Offset),
                }
            );
    }

    public override IEnumerable<T> Expecting<T>(
        IEnumerable<T> steps,
        Func<T, IEnumerable<ByteRange>> ranges,
        bool takesAll
    )
    {
        Queue<(T Step, long Bytes)> ahead = [];

        // A caller that may stop is trusted with one more step for each that it takes.
        int depth = takesAll ? MostStepsAhead : 0;
        foreach (T step in steps)
        {
            List<ByteRange> wanted = Joined(ranges(step));
            long bytes = wanted.Sum(range => range.Length);
            if (depth > 0 && bytes <= RangeCache.Ahead)
                wanted.ForEach(Expect);
            ahead.Enqueue((step, bytes));
            while (ahead.Count > depth || ahead.Sum(next => next.Bytes) > RangeCache.Ahead)
            {
                yield return ahead.Dequeue().Step;
                depth = Math.Min(MostStepsAhead, depth + 1);
            }
        }
        foreach ((T step, _) in ahead)
            yield return step;
    }

    /// <summary>An answer that breaks off is resumed where it ended.</summary>
    public byte[] Fetch(ByteRange range)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)range.Length);
        int received = 0;
        byte[] Attempt(CancellationTokenSource timer)
        {
            // A server may send less than it is asked for, and say so.
            while (received < bytes.Length && Copy is null)
            {
                using Reply reply = Get(new(range.Offset + received, range.Length - received), timer.Token);
                CheckVersion(reply.FileLength ?? Length, reply.Version);
                if (reply.Range is null && range.Length - received < Length)
                    return KeepCopy(reply, timer).Read(range.Offset, bytes.Length);
                reply.SkipTo(range.Offset + received, timer);
                for (long end = Math.Min(range.End, reply.Range?.To + 1 ?? Length) - range.Offset; received < end;)
                    received += reply.Receive(bytes.AsMemory(received..(int)end), timer) is > 0 and var count
                        ? count
                        : throw Reply.CutShort();
            }
            return received == bytes.Length ? bytes : Copy!.Read(range.Offset, bytes.Length);
        }

        try
        {
            return Retries.Run("read", Name, Attempt);
        }
        catch (RemoteFault fault) when (fault.Status is 404 or 412 or 416)
        {
            throw StorageFaults.Changed(Name);
        }
    }

    public override void Dispose()
    {
        Ranges.Forget(this, new(0, Length));
        Copy?.Dispose();
        base.Dispose();
    }

    protected abstract Reply Get(ByteRange range, CancellationToken cancellation);

    protected void CheckVersion(long? length, string? version)
    {
        if (length is null || RemoteIdentity.Of(Name, length.Value, version) != Identity)
            throw StorageFaults.Changed(Name);
    }

    /// <summary>Ranges that nearly touch are one request.</summary>
    private static List<ByteRange> Joined(IEnumerable<ByteRange> ranges)
    {
        List<ByteRange> joined = [];
        foreach (ByteRange range in ranges.OrderBy(range => range.Offset))
        {
            if (joined is [.., var last] && range.Offset - last.End < LeastRequest)
                joined[^1] = last with { Length = Math.Max(last.End, range.End) - last.Offset };
            else
                joined.Add(range);
        }
        return joined;
    }

    private Source KeepCopy(Reply whole, CancellationTokenSource timer)
    {
        lock (copying)
            return Copy ??=
                whole.Spool(Name, storage.TempFolder, timer).Copy is var copy && copy.Length == Length
                    ? copy
                    : throw Reply.CutShort();
    }

    /// <summary>The further it has read in order, the further it fetches ahead.</summary>
    internal sealed class RemoteReader(RemoteSource source) : SourceReader
    {
        private const int BlocksHeld = 4;

        private ByteRange inOrder = new(-1, 0);
        private long expectedEnd;

        public RemoteSource Source => source;

        public override void Read(long offset, Span<byte> destination)
        {
            if (source.Length <= SmallFile)
                source.Expect(new(0, source.Length));
            else
                LookAhead(new(offset, destination.Length));
            while (!destination.IsEmpty)
            {
                long length = Math.Min(Math.Max(LeastRequest, destination.Length), source.Length - offset);
                ReadOnlySpan<byte> bytes = source.Ranges.Read(source, new(offset, length));
                int count = Math.Min(bytes.Length, destination.Length);
                bytes[..count].CopyTo(destination);
                destination = destination[count..];
                offset += count;
            }
        }

        public override void Dispose() { }

        private void LookAhead(ByteRange read)
        {
            bool goesOn = read.Offset >= inOrder.Offset && read.Offset <= inOrder.End;
            inOrder = goesOn ? inOrder with { Length = read.End - inOrder.Offset } : read;
            if (!goesOn)
                return;
            if (read.Offset - inOrder.Offset >= RangeCache.Block && source.Length > RangeCache.BytesPerThread)
                ExpectBlocks(read.Offset);
            else
                ExpectAsMuchAgain(read.Offset);
        }

        private void ExpectAsMuchAgain(long offset)
        {
            long reach = Math.Min(inOrder.Length + LeastRequest, RangeCache.Ahead);

            // Topping up only now and then keeps the requests large.
            if (expectedEnd - offset > reach * 3 / 4)
                return;
            source.Expect(new(offset, reach));
            expectedEnd = offset + reach;
        }

        /// <summary>What lies behind is freed, so that it pushes out nothing that others are yet to read.</summary>
        private void ExpectBlocks(long offset)
        {
            if (source.Copy is not null)
                return;
            source.Ranges.Forget(source, inOrder with { Length = offset - inOrder.Offset });
            for (int ahead = 0; ahead < BlocksHeld && offset < source.Length; ahead++)
            {
                long end = Math.Min(source.Length, (offset / RangeCache.Block + 1) * RangeCache.Block);
                source.Ranges.Expect(source, new(offset, end - offset), RangeCache.Block);
                offset = end;
            }
        }
    }
}
