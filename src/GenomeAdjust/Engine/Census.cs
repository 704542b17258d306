using GenomeAdjust.Engine.Routes;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Engine;

internal readonly record struct Sample(int Family, double Key);

/// <param name="Rows">The shard's rows, also those that are no tests.</param>
/// <param name="FirstFamily">The family that its counts start with.</param>
internal readonly record struct ShardCensus(long Rows, int FirstFamily);

/// <summary>
/// Counts the p-values of each family in a shard, and draws the sample from which the ranges are cut.
/// </summary>
internal static class Census
{
    private const int ChunkRows = 1 << 16;

    public static void Take(Round round, int shard)
    {
        RoundInput input = round.Input(shard);
        long[] counts = new long[round.Families];
        int stride = round.Sizes.SampleStride(input.Rows);
        int chunk = Math.Max(ChunkRows, stride);
        var sample = new Sample[(input.Rows + stride - 1) / stride];
        using BucketCensus? buckets = TailSort.MaySuit(round) ? new BucketCensus(round) : null;
        round.Workers.Run(
            (int)((input.Rows + chunk - 1) / chunk),
            index =>
            {
                long first = (long)index * chunk;
                using Rows rows = new(
                    (int)Math.Min(chunk, input.Rows - first),
                    round.Families,
                    round.Adjustment.Payload
                );
                rows.Read(input, first);
                Count(rows, counts);
                buckets?.Add(rows.Keys);

                // One row at a random place in every stride, so that no period in the input can bias the sample.
                for (int start = 0; start < rows.Keys.Length; start += stride)
                {
                    int row =
                        start + (int)(Scramble(first + start) % (ulong)Math.Min(stride, rows.Keys.Length - start));
                    sample[(first + start) / stride] = new(round.Families > 1 ? rows.Families[row] : 0, rows.Keys[row]);
                }
            }
        );

        // A shard often holds a short run of the families, and stores only that.
        int firstFamily = Math.Max(0, counts.AsSpan().IndexOfAnyExcept(0));
        round.Put(RoundSlots.ShardCensus[shard], new ShardCensus(input.Rows, firstFamily));
        round.Put(RoundSlots.ShardCounts[shard], counts.AsSpan(firstFamily).TrimEnd(0));
        round.Put(RoundSlots.ShardSample[shard], sample);
        buckets?.Save(shard);
    }

    /// <summary>A fixed pseudo-random number for each position (the SplitMix64 finalizer).</summary>
    public static ulong Scramble(long position)
    {
        ulong x = (ulong)position + 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    private static void Count(Rows rows, long[] counts)
    {
        const int LongRun = 16;
        ReadOnlySpan<double> keys = rows.Keys;
        ReadOnlySpan<int> families = rows.Families;
        for (int start = 0, run, runs = 0; start < keys.Length; start += run)
        {
            if (++runs > LongRun && start < runs * LongRun && counts.Length <= keys.Length)
            {
                CountInterleaved(keys[start..], families[start..], counts);
                return;
            }
            int family = families.IsEmpty ? 0 : families[start];
            run = families.IsEmpty ? -1 : families[start..].IndexOfAnyExcept(family);
            if (run < 0)
                run = keys.Length - start;
            Interlocked.Add(ref counts[family], MissingKeys.CountPresent(keys.Slice(start, run)));
        }
    }

    /// <summary>The threads would fight over the counts of a few families, so each first counts for itself.</summary>
    private static void CountInterleaved(ReadOnlySpan<double> keys, ReadOnlySpan<int> families, long[] counts)
    {
        using Scratch<int> buffer = Scratch.Of<int>(counts.Length);
        Span<int> own = buffer.Span;
        own.Clear();
        for (int row = 0; row < keys.Length; row++)
            own[families[row]] += 1 + MissingKeys.Mask(keys[row]);
        for (int family = 0; family < own.Length; family++)
        {
            if (own[family] > 0)
                Interlocked.Add(ref counts[family], own[family]);
        }
    }
}
