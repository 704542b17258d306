using System.Runtime.InteropServices;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Fetching;

/// <summary>Is shown a hit with the cells of its input's plain columns, and then those of the new ones.</summary>
internal delegate void HitVisitor(Input input, Hit hit, ReadOnlySpan<byte> cells);

/// <summary>
/// Consecutive rows of a table of hits. The merge reads only keys, and says which hits of which runs these are. Any
/// thread can then load their cells.
/// </summary>
internal sealed class HitMerge
{
    /// <summary>For each run that has some of the rows: the first of its hits, and how many.</summary>
    private readonly List<(Run Run, int First, int Count)> pieces = [];

    /// <summary>For each row, its piece.</summary>
    private readonly List<int> order = [];

    public int Rows => order.Count;

    /// <summary>Equal p-values keep the order of the input.</summary>
    public static IEnumerable<HitMerge> Of(IEnumerable<Shard> shards, string name, int rowsAtOnce)
    {
        Run[] runs = [.. HitRuns.All(shards, name).Select(run => new Run(run.Hits, run.Input, run.Order))];
        var next = new PriorityQueue<Run, Rank>(runs.Select(run => (run, run.Next())));
        while (next.Count > 0)
        {
            var some = new HitMerge();
            while (some.Rows < rowsAtOnce && next.TryPeek(out Run? run, out _))
            {
                some.Take(run);
                if (run.Taken < run.Hits.Hits.Count)
                    next.DequeueEnqueue(run, run.Next());
                else
                    next.Dequeue();
            }
            yield return some;
        }
    }

    public void Visit(HitVisitor visit)
    {
        using var loaded = new HitList();
        int[] next = new int[pieces.Count];
        foreach ((int piece, (Run run, int first, int count)) in pieces.Index())
        {
            next[piece] = loaded.Hits.Length;
            loaded.Add(run.Hits, first, count);
        }
        foreach (int piece in order)
            visit(pieces[piece].Run.Input, loaded.Hits[next[piece]], loaded.CellsOf(next[piece]++));
    }

    private void Take(Run run)
    {
        if (run.Piece >= pieces.Count || pieces[run.Piece].Run != run)
        {
            run.Piece = pieces.Count;
            pieces.Add((run, run.Taken, 0));
        }
        CollectionsMarshal.AsSpan(pieces)[run.Piece].Count++;
        order.Add(run.Piece);
        run.Taken++;
    }

    private readonly record struct Rank(double Key, int Order, long Row) : IComparable<Rank>
    {
        public int CompareTo(Rank other) =>
            Key != other.Key ? (Key < other.Key ? -1 : 1) : (Order, Row).CompareTo((other.Order, other.Row));
    }

    private sealed class Run(StoredHits hits, Input input, int order)
    {
        private readonly Hit[] ahead = new Hit[Math.Min(32, hits.Hits.Count)];

        public StoredHits Hits => hits;

        public Input Input => input;

        public int Taken { get; set; }

        /// <summary>Its place among the pieces of the last rows that it had a part in.</summary>
        public int Piece { get; set; }

        /// <summary>That of the first hit that is not taken. It is asked once for each.</summary>
        public Rank Next()
        {
            int place = Taken % ahead.Length;
            if (place == 0)
                hits.Hits.Read(Taken, ahead.AsSpan(0, Math.Min(ahead.Length, hits.Hits.Count - Taken)));
            return new(ahead[place].Key, order, ahead[place].Row);
        }
    }
}
