using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Fetching;

/// <summary>
/// Each batch stores its hits as a run, most significant first. <see cref="HitMerge"/> joins the runs as the table is
/// written, so the number of hits is not limited by memory.
/// </summary>
internal sealed class HitRuns
{
    private static readonly Slot<int> InputOfRun = new("inputs");

    private readonly List<int> inputs = [];

    /// <summary>The runs of all shards, each with its input and the place of that among all.</summary>
    public static IEnumerable<(StoredHits Hits, Input Input, int Order)> All(IEnumerable<Shard> shards, string name)
    {
        int inputsBefore = 0;
        foreach (Shard shard in shards)
        {
            Slots slots = shard.Slots.Within(name);
            foreach ((int run, int input) in slots.Get(InputOfRun).ToArray().Index())
                yield return (StoredHits.Get(slots, run), shard.Inputs[input], inputsBefore + input);
            inputsBefore += shard.Inputs.Count;
        }
    }

    /// <summary>Stores some hits of an input, which come in the order of their rows. Any thread may call it.</summary>
    public void Add(Slots shard, int input, HitList hits)
    {
        if (hits.Hits.IsEmpty)
            return;
        using HitList sorted = hits.BestFirst();
        int run;
        lock (inputs)
        {
            run = inputs.Count;
            inputs.Add(input);
        }
        sorted.Save(shard, run);
    }

    public void Save(Slots shard) => shard.Put<int>(InputOfRun, [.. inputs]);
}
