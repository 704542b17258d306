using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Engine.Routes;

/// <summary>
/// For one family in which only a low tail has results of its own, and every larger p-value gets that of the largest.
/// The tail is sorted, with the few other buckets of the <see cref="Outline"/> that can change a result or a fact. Each
/// run of them is a slice with its true ranks, so the procedures work as they do on the full sort.
/// </summary>
internal sealed class TailSort(Round round) : Route
{
    /// <summary>One task gathers the open keys, so they are limited, also to a share of the family.</summary>
    private const int MostOpen = 1 << 22;

    private const int LeastSaving = 4;

    private static readonly Slot<OpenRun> Runs = new("open-runs");

    /// <summary>[shard][block]</summary>
    private static readonly Slot<double> OpenKeys = new("open-keys");

    /// <summary>The first slice, sorted.</summary>
    private static readonly Slot<double> TailKeys = new("tail-keys");

    /// <summary>[method]: the result for each of those keys, and then that for all larger ones.</summary>
    private static readonly Slot<double> TailResults = new("tail-results");

    private readonly Lazy<double[]> tailKeys = new(() => round.Get(TailKeys).ToArray());

    /// <summary>Whether the route may suit, so that the census should count the buckets.</summary>
    public static bool MaySuit(Round round) =>
        round is { Families: 1, Sizes.Buckets: > 0, Adjustment.CanHaveTail: true }
        && !NoSort.Suits(round)
        && (round.Shards > 1 || round.Input(0).Rows >= LeastRows(round));

    public static bool TryPlan(Round round, long count)
    {
        if (!MaySuit(round) || count < LeastRows(round))
            return false;
        using Outline outline = BucketCensus.Take(round, round.Adjustment.Tests(0, count));
        round.Adjustment.Open(outline);
        List<OpenRun> runs = RunsOf(outline);
        if (runs.Sum(run => run.Count) > Math.Min(count / LeastSaving, Math.Min(MostOpen, round.Sizes.Most)))
            return false;
        round.Put(Runs, CollectionsMarshal.AsSpan(runs));
        return true;
    }

    public override void Partition(int shard)
    {
        int[] runOfBucket = RunOfBucket(round.Get(Runs).ToArray());
        RoundInput input = round.Input(shard);
        round.Workers.Run(
            round.Plan.Blocks(shard),
            block =>
            {
                using Scratch<double> buffer = Scratch.Of<double>(round.Plan.RowsIn(shard, block));
                input.ReadKeys((long)block * round.Plan.BlockRows, buffer.Span);
                round.Put(OpenKeys[shard][block], KeepOpen(buffer.Span, runOfBucket));
            }
        );
    }

    public override void Carry()
    {
        OpenRun[] runs = round.Get(Runs).ToArray();
        using Scratch<double> keys = Scratch.Of<double>((int)runs.Sum(run => run.Count));
        SortOpenKeys(runs, keys);
        Adjustment adjustment = round.Adjustment;
        long count = round.Plan.Counts[0];
        Slice SliceOf(OpenRun run) =>
            new(keys.Span.Slice((int)run.OpenBelow, (int)run.Count), run.RanksBelow, adjustment.Tests(0, count));

        FamilyFacts facts = adjustment.Measure(0, SliceOf(runs[0]), count);
        foreach ((OpenRun before, OpenRun run) in runs.Zip(runs.Skip(1)))
        {
            facts.AddUnsorted(run.RanksBelow - before.RanksBelow - before.Count, run.KeyInGap);
            facts.Merge(adjustment.Measure(0, SliceOf(run), count));
        }
        round.Put(RoundSlots.FamilyOutcomes[0], FamilyOutcome.Of(facts, adjustment));
        round.Put(TailKeys, SliceOf(runs[0]).Keys);
        round.Workers.Run(round.Methods, method => AdjustTail(method, runs, SliceOf, facts));
    }

    public override BlockReader Results(int shard, int method)
    {
        RoundInput input = round.Input(shard);
        double[] results = round.Get(TailResults[method]).ToArray();
        return (block, keys) =>
        {
            ReadOnlySpan<double> tail = tailKeys.Value;
            (double last, double above) = (tail[^1], results[^1]);
            input.ReadKeys((long)block * round.Plan.BlockRows, keys);
            foreach (ref double key in keys)
            {
                if (key > last)
                    key = above;
                else if (!double.IsNaN(key))
                    key = results[tail.CountBelow(key)];
            }
        };
    }

    /// <summary>A smaller family is sorted in less time than its buckets take.</summary>
    private static int LeastRows(Round round) => Math.Max(1, round.Sizes.Buckets);

    private static List<OpenRun> RunsOf(Outline outline)
    {
        List<OpenRun> runs = [];
        ReadOnlySpan<Bucket> buckets = outline.Buckets;
        long open = 0;
        for (int first = 0, end; first < buckets.Length; first = Array.IndexOf(outline.IsOpen, true, end))
        {
            end = Array.IndexOf(outline.IsOpen, false, first) is >= 0 and var closed ? closed : buckets.Length;
            Bucket before = buckets[Math.Max(0, first - 1)];
            long ranksBelow = buckets[first].FirstRank - 1;
            long count = buckets[end - 1].LastRank - ranksBelow;
            runs.Add(
                new(
                    buckets[first].Number,
                    buckets[end - 1].Number,
                    ranksBelow,
                    open,
                    count,
                    (before.Low + before.High) / 2
                )
            );
            open += count;
            if (end == buckets.Length)
                break;
        }
        return runs;
    }

    /// <summary>-1 for a closed bucket, and for the missing values.</summary>
    private int[] RunOfBucket(OpenRun[] runs)
    {
        int[] numbers = new int[round.Sizes.Buckets + 2];
        Array.Fill(numbers, -1);
        foreach ((int number, OpenRun run) in runs.Index())
            numbers.AsSpan(run.FirstBucket..(run.LastBucket + 1)).Fill(number);
        return numbers;
    }

    private Scratch<long> BucketsOf(ReadOnlySpan<double> keys)
    {
        Scratch<long> numbers = Scratch.Of<long>(keys.Length);
        Outline.Number(keys, round.Sizes.Buckets, numbers.Span);
        return numbers;
    }

    private ReadOnlySpan<double> KeepOpen(Span<double> keys, ReadOnlySpan<int> runOfBucket)
    {
        using Scratch<long> numbers = BucketsOf(keys);
        ReadOnlySpan<long> buckets = numbers.Span;
        int kept = 0;
        for (int row = 0; row < keys.Length; row++)
        {
            keys[kept] = keys[row];
            kept += runOfBucket[(int)buckets[row]] >= 0 ? 1 : 0;
        }
        return keys[..kept];
    }

    /// <summary>
    /// The size of each run is known, so every key goes straight to its own, and the runs are sorted apart.
    /// </summary>
    private void SortOpenKeys(OpenRun[] runs, Scratch<double> all)
    {
        int[] runOfBucket = RunOfBucket(runs);
        int[] next = [.. runs.Select(run => (int)run.OpenBelow)];
        for (int shard = 0; shard < round.Shards; shard++)
        {
            for (int block = 0; block < round.Plan.Blocks(shard); block++)
            {
                using Scratch<double> keys = round.Get(OpenKeys[shard][block]).Load();
                using Scratch<long> buckets = BucketsOf(keys.Span);
                for (int i = 0; i < keys.Length; i++)
                    all.Span[next[runOfBucket[buckets.Span[i]]]++] = keys.Span[i];
                round.Drop(OpenKeys[shard][block]);
            }
        }
        round.Workers.Run(
            runs.Length,
            run =>
            {
                using Scratch<int> unused = Scratch.Of<int>((int)runs[run].Count);
                KeySort.SortInPlace(all.Span.Slice((int)runs[run].OpenBelow, unused.Length), unused.Span);
            }
        );
    }

    private void AdjustTail(int method, OpenRun[] runs, Func<OpenRun, Slice> sliceOf, FamilyFacts facts)
    {
        Procedure procedure = round.Adjustment.Procedures[method];
        using var notes = new PagedStore(new MemoryPages());
        Blob Survey(OpenRun run, int index)
        {
            procedure.Survey(sliceOf(run), new SurveyNote(notes, RoundSlots.Survey[index]));
            return notes.Get(RoundSlots.Survey[index]).Bytes;
        }
        Blob[] surveys = [.. runs.Select(Survey)];
        var first = new Neighbours(0, surveys, procedure.Carry(surveys, facts));

        using Scratch<double> tail = Scratch.Of<double>((int)runs[0].Count + 1);
        using Scratch<double> top = Scratch.Of<double>((int)runs[^1].Count);
        MethodOutcome outcome = round.Adjustment.Apply(method, sliceOf(runs[0]), facts, first, tail.Span[..^1]);
        procedure.Adjust(sliceOf(runs[^1]), facts, first with { Index = runs.Length - 1 }, top.Span);
        tail.Span[^1] = top.Span[^1];
        round.Put(TailResults[method], tail.Span);
        round.Put(RoundSlots.MethodOutcomes[0][method], outcome);
        round.Put(RoundSlots.Totals[0][method], new MethodTotal(outcome, WithoutPi0: 0));
    }

    /// <summary>Consecutive open buckets.</summary>
    /// <param name="FirstBucket">The number of the first.</param>
    /// <param name="LastBucket">That of the last.</param>
    /// <param name="RanksBelow">The p-values of the family that come before it.</param>
    /// <param name="OpenBelow">Those of them that are open.</param>
    /// <param name="Count">Its own.</param>
    /// <param name="KeyInGap">A value within the closed buckets just before it.</param>
    private readonly record struct OpenRun(
        int FirstBucket,
        int LastBucket,
        long RanksBelow,
        long OpenBelow,
        long Count,
        double KeyInGap
    );
}
