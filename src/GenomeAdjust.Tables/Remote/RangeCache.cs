using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>
/// The ranges of a job's remote files that were fetched last, or are on their way. The oldest are forgotten first,
/// and are fetched again if they are needed again.
/// </summary>
internal sealed class RangeCache
{
    /// <summary>How far a pass fetches ahead.</summary>
    public const int Ahead = 16 << 20;

    /// <summary>A pass may overshoot that by one row group, and still be reading what came before.</summary>
    public const long BytesPerThread = 3 * Ahead;

    /// <summary>The usual size of an object's stored parts. Some servers unpack one for any byte of it.</summary>
    public const int Block = 8 << 20;

    private const int LargestRequest = 2 << 20;
    private const int RequestsAtOnce = 12;

    private readonly LinkedList<Entry> entries = [];
    private readonly Queue<Entry> toFetch = [];
    private int fetchers;
    private long held;
    private long room = BytesPerThread;

    public void MakeRoomFor(int threads)
    {
        lock (entries)
            room = Math.Max(room, threads * BytesPerThread);
    }

    /// <summary>The bytes from the start of a range on: at least one, and perhaps more or fewer than it has.</summary>
    public ReadOnlySpan<byte> Read(RemoteSource source, ByteRange range)
    {
        Entry entry = At(source, range, LargestRequest, out _);
        return entry.Bytes.Value.AsSpan((int)(range.Offset - entry.Range.Offset));
    }

    /// <summary>Starts to fetch whatever is lacking of a range.</summary>
    public void Expect(RemoteSource source, ByteRange range, int largestRequest = LargestRequest)
    {
        for (long offset = range.Offset; offset < range.End;)
        {
            Entry entry = At(source, new(offset, range.End - offset), largestRequest, out bool isNew);
            if (isNew)
                StartFetching(entry);
            offset = entry.Range.End;
        }
    }

    /// <summary>Frees the entries that lie wholly within a range.</summary>
    public void Forget(RemoteSource source, ByteRange range)
    {
        bool IsWithin(Entry entry) =>
            entry.Source == source && entry.Range.Offset >= range.Offset && entry.Range.End <= range.End;
        lock (entries)
            entries.Where(IsWithin).ToList().ForEach(Remove);
    }

    /// <summary>The entry that holds a range's first byte. A new one ends where the next begins.</summary>
    private Entry At(RemoteSource source, ByteRange range, int largestRequest, out bool isNew)
    {
        lock (entries)
        {
            isNew = false;
            long end = Math.Min(range.End, range.Offset + largestRequest);
            foreach (Entry known in entries)
            {
                if (known.Source != source || known.Range.End <= range.Offset)
                    continue;
                if (known.Range.Offset <= range.Offset)
                    return known;
                end = Math.Min(end, known.Range.Offset);
            }
            isNew = true;
            var added = new Entry(source, new(range.Offset, end - range.Offset));
            entries.AddFirst(added);
            for (held += added.Weight; held > room;)
                Remove(entries.Last!.Value);
            return added;
        }
    }

    private void Remove(Entry entry)
    {
        entries.Remove(entry);
        held -= entry.Weight;
        entry.IsForgotten = true;
    }

    /// <summary>A fetcher's thread ends when nothing is left to fetch, so none outlives its job.</summary>
    private void StartFetching(Entry entry)
    {
        lock (toFetch)
        {
            toFetch.Enqueue(entry);
            if (fetchers == RequestsAtOnce)
                return;
            fetchers++;
        }

        new Thread(Fetch) { IsBackground = true }.UnsafeStart();
    }

    private void Fetch()
    {
        while (NextToFetch() is { } entry)
        {
            try
            {
                _ = entry.Bytes.Value;
            }
            catch (Exception)
            {
                // The entry keeps the failure for whoever reads it.
            }
        }
    }

    private Entry? NextToFetch()
    {
        lock (toFetch)
        {
            while (toFetch.TryDequeue(out Entry? entry))
            {
                if (!entry.IsForgotten)
                    return entry;
            }

            fetchers--;
            return null;
        }
    }

    private sealed class Entry(RemoteSource source, ByteRange range)
    {
        public RemoteSource Source => source;

        public ByteRange Range => range;

        /// <summary>A small entry counts for more, which keeps the list short.</summary>
        public long Weight => Math.Max(range.Length, 32 << 10);

        public Lazy<byte[]> Bytes { get; } = new(() => source.Fetch(range));

        public bool IsForgotten { get; set; }
    }
}
