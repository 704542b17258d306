using System.Collections.Concurrent;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>
/// The ranges of remote files that were fetched last, or are on their way. The oldest are forgotten first, and are
/// fetched again if they are needed again.
/// </summary>
internal static class RangeCache
{
    /// <summary>How far a pass fetches ahead.</summary>
    public const int Ahead = 16 << 20;

    /// <summary>A pass may overshoot that by one row group, and still be reading what came before.</summary>
    public const long BytesPerThread = 3 * Ahead;

    private const int LargestRequest = 2 << 20;
    private const int RequestsAtOnce = 12;

    private static readonly LinkedList<Entry> Entries = [];
    private static readonly Lazy<BlockingCollection<Entry>> ToFetch = new(StartFetchers);
    private static long held;
    private static long room = BytesPerThread;

    public static void MakeRoomFor(int threads)
    {
        lock (Entries)
            room = Math.Max(room, threads * BytesPerThread);
    }

    /// <summary>The bytes from the start of a range on: at least one, and perhaps more or fewer than it has.</summary>
    public static ReadOnlySpan<byte> Read(RemoteSource source, ByteRange range)
    {
        Entry entry = At(source, range, out _);
        return entry.Bytes.Value.AsSpan((int)(range.Offset - entry.Range.Offset));
    }

    /// <summary>Starts to fetch whatever is lacking of a range.</summary>
    public static void Expect(RemoteSource source, ByteRange range)
    {
        for (long offset = range.Offset; offset < range.End;)
        {
            Entry entry = At(source, new(offset, range.End - offset), out bool isNew);
            if (isNew)
                ToFetch.Value.Add(entry);
            offset = entry.Range.End;
        }
    }

    public static void Forget(RemoteSource source)
    {
        lock (Entries)
        {
            foreach (Entry entry in Entries.Where(entry => entry.Source == source).ToList())
                Remove(entry);
        }
    }

    /// <summary>The entry that holds a range's first byte. A new one ends where the next begins.</summary>
    private static Entry At(RemoteSource source, ByteRange range, out bool isNew)
    {
        lock (Entries)
        {
            isNew = false;
            long end = Math.Min(range.End, range.Offset + LargestRequest);
            foreach (Entry known in Entries)
            {
                if (known.Source != source || known.Range.End <= range.Offset)
                    continue;
                if (known.Range.Offset <= range.Offset)
                    return known;
                end = Math.Min(end, known.Range.Offset);
            }
            isNew = true;
            var added = new Entry(source, new(range.Offset, end - range.Offset));
            Entries.AddFirst(added);
            for (held += added.Weight; held > room;)
                Remove(Entries.Last!.Value);
            return added;
        }
    }

    private static void Remove(Entry entry)
    {
        Entries.Remove(entry);
        held -= entry.Weight;
        entry.IsForgotten = true;
    }

    private static BlockingCollection<Entry> StartFetchers()
    {
        var queue = new BlockingCollection<Entry>();
        void Fetch()
        {
            foreach (Entry entry in queue.GetConsumingEnumerable().Where(entry => !entry.IsForgotten))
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
        for (int fetcher = 0; fetcher < RequestsAtOnce; fetcher++)
            new Thread(Fetch) { IsBackground = true }.UnsafeStart();
        return queue;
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
