using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Fetching;

/// <summary>A row of an input. It has the cells of the input's plain columns, and then those of the new ones.</summary>
internal readonly record struct Hit(Input Input, HitRecord Record);

/// <summary>
/// Each batch stores its hits as a run, most significant first. The runs are merged as the table is written, so the
/// number of hits is not limited by memory.
/// </summary>
internal sealed class HitRuns
{
    /// <summary>For a shard: [run].</summary>
    private static readonly Slot<byte> Runs = new("runs");
    private static readonly Slot<int> InputOfRun = new("inputs");

    private readonly List<int> inputs = [];

    /// <summary>Equal p-values keep the order of the input.</summary>
    public static IEnumerable<Hit> Merged(IEnumerable<Shard> shards, string name)
    {
        var next = new PriorityQueue<Cursor, (double Key, int Order, long Row)>();
        void Enqueue(Cursor cursor)
        {
            if (cursor.Offset < cursor.Run.Length && (cursor.Head = HitHead.At(cursor.Run, cursor.Offset)) is var head)
                next.Enqueue(cursor, (head.Key, cursor.Order, head.Row));
        }

        int inputsBefore = 0;
        foreach (Shard shard in shards)
        {
            Slots slots = shard.Slots.Within(name);
            foreach ((int run, int input) in slots.Get(InputOfRun).ToArray().Index())
                Enqueue(new Cursor(inputsBefore + input, shard.Inputs[input], slots.Get(Runs[run]).Bytes));
            inputsBefore += shard.Inputs.Count;
        }
        while (next.TryDequeue(out Cursor? cursor, out _))
        {
            yield return new Hit(cursor.Input, cursor.Head.Read(cursor.Run, cursor.Offset));
            cursor.Offset += HitHead.Bytes + cursor.Head.Length;
            Enqueue(cursor);
        }
    }

    /// <summary>Stores some hits of an input, from any thread.</summary>
    public void Add(Slots shard, int input, List<HitRecord> hits)
    {
        if (hits is [])
            return;
        hits.Sort((a, b) => a.Key != b.Key ? a.Key.CompareTo(b.Key) : a.Row.CompareTo(b.Row));
        int run;
        lock (inputs)
        {
            run = inputs.Count;
            inputs.Add(input);
        }
        HitRecord.Put(shard, Runs[run], hits);
    }

    public void Save(Slots shard) => shard.Put<int>(InputOfRun, [.. inputs]);

    /// <summary>The next hit of a run, with the place of its input among all.</summary>
    private sealed record Cursor(int Order, Input Input, Blob Run)
    {
        public long Offset { get; set; }
        public HitHead Head { get; set; }
    }
}
