using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.PermutedRuns;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.PermutedRuns;

/// <summary>
/// For <c>--across permutation-fdr</c>. Each permuted run gives the smallest p-value of each group, and the real ones
/// are held against those. Here a label of the permuted rows names a group and a run.
/// </summary>
internal sealed class GroupStages(Runs runs) : IPrepares, IAdjusts, IFollows
{
    /// <summary>A label's smallest p-value while it is sought and sorted.</summary>
    private const int BytesPerLabel = 56;

    /// <summary>For a shard of the permuted runs: the labels that it has tests of.</summary>
    private static readonly Slot<Smallest> InShard = new("smallest-in-shard");

    /// <summary>Those of all groups and runs, in ascending order.</summary>
    private static readonly Slot<double> Sorted = new("null-smallest");

    IEnumerable<Stage<ScannedRows>> IPrepares.StagesBefore =>
        [.. runs.Scanning, Stage.ByCompanionShard("null-groups", (_, nulls, shard) => FindSmallest(nulls, shard))];

    MethodSettings IAdjusts.Configure(MethodSettings settings, ScannedRows rows)
    {
        var sorted = new Lazy<SortedFamily>(() => SortedFamily.Of(rows.Slots.Get(Sorted).ToArray()));
        return settings with { PermutedRuns = new PermutationFdr(_ => sorted.Value, Runs.CountOf(rows)) };
    }

    IEnumerable<Stage<AdjustedRows>> IFollows.StagesAfter(JobPlan plan) =>
        [Stage.Once<AdjustedRows>("null-check", SortAndCheck)];

    private static void FindSmallest(ScannedRows nulls, Shard shard)
    {
        nulls.Plan.Budget.Reserve((long)nulls.Families * BytesPerLabel, "the groups of all permuted runs");
        RowValues<double> stored = nulls.Keys(shard, 0);
        StoredLabels labels = nulls.Groups(shard)!;
        Dictionary<int, double> smallest = [];
        nulls.Workers.Run(stored.Batches, batch =>
        {
            (long first, int count) = stored.Batch(batch);
            using Scratch<double> keys = Scratch.Of<double>(count);
            using Scratch<int> numbers = Scratch.Of<int>(count);
            stored.Read(first, keys.Span);
            labels.Read(first, numbers.Span);
            stored.Release(first, count);
            labels.Release(first, count);
            lock (smallest)
                Lower(smallest, keys.Span, numbers.Span);
        });
        shard.Slots.Put<Smallest>(InShard, [.. smallest.Select(one => new Smallest(one.Key, one.Value))]);
    }

    private static void Lower(Dictionary<int, double> smallest, ReadOnlySpan<double> keys, ReadOnlySpan<int> labels)
    {
        for (int row = 0, run; row < keys.Length; row += run)
        {
            run = labels[row..].IndexOfAnyExcept(labels[row]) is >= 0 and var end ? end : keys.Length - row;
            ReadOnlySpan<double> own = keys.Slice(row, run);
            int label = labels[row];
            if (MissingKeys.CountPresent(own) > 0)
                smallest[label] = Math.Min(smallest.GetValueOrDefault(label, 1), KeyExtent.Of(own).Smallest);
        }
    }

    private static void SortAndCheck(AdjustedRows rows)
    {
        ScannedRows nulls = rows.Companion();
        double[] ofLabels = new double[nulls.Families];
        Array.Fill(ofLabels, double.NaN);
        foreach ((int label, double key) in nulls.Shards.SelectMany(shard => shard.Slots.Get(InShard).ToArray()))
            ofLabels[label] = double.MinNumber(ofLabels[label], key);

        // The file comes first in a label, and the column of the runs last.
        string RunOf(ReadOnlyMemory<byte> label) => Label.Parts(label.Span)[nulls.Options.PerFile ? 0 : ^1] ?? "";
        IEnumerable<(string, Reach)> pieces = nulls
            .Labels(Labelling.Groups)
            .All.Zip(ofLabels)
            .AggregateBy(one => RunOf(one.First), Reach.None, (all, one) => all.Plus(Reach.Of([one.Second])))
            .Select(run => ($"the run {Wording.Quote(run.Key)}", run.Value));
        var real = Profile.Of([.. rows.Main[0].FamilyOutcomes().Select(family => family.Smallest)]);
        new RunsCheck(rows, real, Profile.Of(ofLabels), "group").Run([.. pieces]);

        double[] keys = Array.FindAll(ofLabels, key => !double.IsNaN(key));
        Array.Sort(keys);
        rows.Slots.Put<double>(Sorted, keys);
    }

    private readonly record struct Smallest(int Label, double Key);
}
