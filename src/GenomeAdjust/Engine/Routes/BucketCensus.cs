using System.Collections.Concurrent;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Engine.Routes;

/// <summary>Counts the keys of a shard for an <see cref="Outline"/>. Each thread counts by itself.</summary>
internal sealed class BucketCensus(Round round) : IDisposable
{
    /// <summary>[shard]: the buckets that hold anything.</summary>
    private static readonly Slot<Counted> Saved = new("buckets");

    private readonly ConcurrentStack<Scratch<long>> idle = [];

    /// <summary>The counts of all shards, which can be taken once.</summary>
    public static Outline Take(Round round, long tests)
    {
        using Scratch<long> counts = Zeros(round);
        for (int shard = 0; shard < round.Shards; shard++)
        {
            using Scratch<Counted> saved = round.Get(Saved[shard]).Load();
            foreach ((int bucket, long count) in saved.Span)
                counts.Span[bucket] += count;
            round.Drop(Saved[shard]);
        }
        return new Outline(counts.Span[..^1], tests);
    }

    public void Add(ReadOnlySpan<double> keys)
    {
        Scratch<long> own = idle.TryPop(out Scratch<long>? free) ? free : Zeros(round);
        Span<long> counts = own.Span;
        using Scratch<long> numbers = Scratch.Of<long>(keys.Length);
        Outline.Number(keys, round.Sizes.Buckets, numbers.Span);
        foreach (long number in numbers.Span)
            counts[(int)number]++;
        idle.Push(own);
    }

    public void Save(int shard)
    {
        Scratch<long>[] parts = [.. idle];
        using Scratch<Counted> counted = Scratch.Of<Counted>(round.Sizes.Buckets + 1);
        int filled = 0;
        for (int bucket = 0; bucket < counted.Length; bucket++)
        {
            long count = 0;
            foreach (Scratch<long> part in parts)
                count += part.Span[bucket];
            if (count > 0)
                counted.Span[filled++] = new(bucket, count);
        }
        round.Put(Saved[shard], counted.Span[..filled]);
    }

    public void Dispose()
    {
        foreach (Scratch<long> counts in idle)
            counts.Dispose();
    }

    /// <summary>The last count is that of the missing values.</summary>
    private static Scratch<long> Zeros(Round round)
    {
        Scratch<long> counts = Scratch.Of<long>(round.Sizes.Buckets + 2);
        counts.Span.Clear();
        return counts;
    }

    private readonly record struct Counted(int Bucket, long Count);
}
