using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Routes;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Engine;

/// <summary>Rows that are sorted together: several whole families, or one slice of a large one.</summary>
/// <param name="FirstFamily">The first of its consecutive families.</param>
/// <param name="Families">How many there are.</param>
/// <param name="Slice">Which slice of the family it is.</param>
/// <param name="Slices">How many slices the family has; 1 for whole families.</param>
/// <param name="LeastKey">
/// Where the slice begins. Slices that share one much repeated key begin at the same place.
/// </param>
internal readonly record struct KeyRange(int FirstFamily, int Families, int Slice, int Slices, double LeastKey)
{
    public bool IsSlice => Slices > 1;
}

/// <summary>
/// The ranges of a round, in the order of family and key, and of nearly equal size whatever the skew.
/// </summary>
internal sealed record RangePlan(KeyRange[] Ranges, long[] Counts, long[] ShardRows, int BlockRows)
{
    public int Blocks(int shard) => (int)((ShardRows[shard] + BlockRows - 1) / BlockRows);

    public int RowsIn(int shard, int block) => (int)Math.Min(BlockRows, ShardRows[shard] - (long)block * BlockRows);

    public static RangePlan Load(Round round) =>
        new(
            round.Get(RoundSlots.Ranges).ToArray(),
            round.Get(RoundSlots.FamilyCounts).ToArray(),
            RowsOfShards(round),
            round.Get(RoundSlots.BlockRows).Single()
        );

    public static void Make(Round round)
    {
        long[] rows = RowsOfShards(round);
        long[] counts = new long[round.Families];
        for (int shard = 0; shard < round.Shards; shard++)
        {
            int first = round.Get(RoundSlots.ShardCensus[shard]).Single().FirstFamily;
            Add(round.Get(RoundSlots.ShardCounts[shard]), counts.AsSpan(first));
            round.Drop(RoundSlots.ShardCounts[shard]);
        }
        round.CheckCounts(counts);

        int size = round.Sizes.For(rows.Sum());
        round.Put(RoundSlots.FamilyCounts, counts);
        round.Put(RoundSlots.BlockRows, size);
        if (Route.ChooseShortcut(round, counts))
            round.Put(RoundSlots.Ranges, new KeyRange(0, counts.Length, 0, 1, Key.Zero));
        else
            round.Put(RoundSlots.Ranges, CollectionsMarshal.AsSpan(CutRanges(round, rows, counts, size)));
    }

    /// <summary>A piece at a time, since there may be many millions of families.</summary>
    private static void Add(Stored<long> inShard, Span<long> counts)
    {
        using Scratch<long> buffer = Scratch.Of<long>(Math.Min(inShard.Count, 1 << 16));
        for (int family = 0; family < inShard.Count;)
        {
            Span<long> piece = buffer.Span[..Math.Min(buffer.Length, inShard.Count - family)];
            inShard.Read(family, piece);
            foreach (long count in piece)
                counts[family++] += count;
        }
    }

    private static List<KeyRange> CutRanges(Round round, long[] rows, long[] counts, int size)
    {
        // A slice may come out half again as large as planned, so a family up to that size can as well stay whole.
        Dictionary<int, List<double>> samples = SampleLargeFamilies(
            round,
            rows,
            family => counts[family] > size + size / 2
        );
        var ranges = new List<KeyRange>();
        for (int family = 0; family < counts.Length;)
        {
            int first = family++;
            if (samples.TryGetValue(first, out List<double>? sample))
            {
                double[] bounds = Cut(sample, (int)((counts[first] + size - 1) / size));
                ranges.AddRange(bounds.Select((least, slice) => new KeyRange(first, 1, slice, bounds.Length, least)));
                continue;
            }
            for (long held = counts[first]; family < counts.Length && (held += Math.Max(1, counts[family])) <= size;)
                family++;
            ranges.Add(new KeyRange(first, family - first, 0, 1, Key.Zero));
        }
        return ranges;
    }

    private static long[] RowsOfShards(Round round) =>
        [.. Enumerable.Range(0, round.Shards).Select(shard => round.Get(RoundSlots.ShardCensus[shard]).Single().Rows)];

    /// <summary>Shards sample at their own rates, so each is thinned to the rate of the whole.</summary>
    private static Dictionary<int, List<double>> SampleLargeFamilies(Round round, long[] rows, Func<int, bool> isLarge)
    {
        var samples = new Dictionary<int, List<double>>();
        int stride = round.Sizes.SampleStride(rows.Sum());
        long position = 0;
        for (int shard = 0; shard < rows.Length; shard++)
        {
            ulong thinning = (ulong)(stride / round.Sizes.SampleStride(rows[shard]));
            using Scratch<Sample> drawn = round.Get(RoundSlots.ShardSample[shard]).Load();
            foreach ((int family, double key) in drawn.Span)
            {
                if (double.IsNaN(key) || !isLarge(family) || Census.Scramble(position++) % thinning != 0)
                    continue;
                (CollectionsMarshal.GetValueRefOrAddDefault(samples, family, out _) ??= []).Add(key);
            }
        }
        return samples;
    }

    /// <summary>
    /// The least key of each slice. A key that fills more than a slice gets slices that hold nothing else.
    /// </summary>
    private static double[] Cut(List<double> sample, int slices)
    {
        Span<double> keys = CollectionsMarshal.AsSpan(sample);
        KeySort.SortInPlace(keys, new int[keys.Length]);
        var bounds = new List<double> { Key.Zero };
        for (int slice = 1; slice < slices; slice++)
        {
            double bound = keys[(int)((long)keys.Length * slice / slices)];
            if (bounds is [.., double before, double last] && before == last && bound > Math.BitIncrement(last))
                bounds.Add(Math.BitIncrement(last));
            bounds.Add(bound);
        }
        if (bounds is [.., double previous, double final] && previous == final && final < double.PositiveInfinity)
            bounds.Add(Math.BitIncrement(final));
        RangeClassifier.AlignToCells(CollectionsMarshal.AsSpan(bounds));
        return [.. bounds];
    }
}
