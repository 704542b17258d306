using System.Diagnostics;
using System.Runtime.CompilerServices;
using GenomeAdjust.Groups;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.Families;

/// <summary>The facts that cost a search or a pass, and are measured only when something needs them.</summary>
[Flags]
internal enum OptionalFacts
{
    None = 0,
    GlobalTests = 1,
    Pi0 = 2,
    FirstStage = 4,
    Cauchy = 8,
}

/// <summary>
/// What is known of a family as a whole. Each fact is a sum or an extreme, so the facts of slices merge exactly.
/// </summary>
internal struct FamilyFacts
{
    public long Count;
    public long Tests;
    public double Smallest;

    /// <summary>The number of independent tests where one is stated, and otherwise the size.</summary>
    public double Multiplier;

    /// <summary>min n p(i) / i, not capped.</summary>
    public double Simes;

    /// <summary>Hommel's j: the size of the largest set that Simes' test does not reject.</summary>
    public long LargestUnrejectedSet;

    /// <summary>How many BH rejects at alpha, and at alpha / (1 + alpha).</summary>
    public long RejectedAtAlpha;
    public long RejectedAtReducedAlpha;

    /// <summary>Where the family is a set within a larger one: the least number of true discoveries in it.</summary>
    public long TrueInSet;
    public long TrueInSetRobust;

    private double lowerMedian;
    private double upperMedian;
    private WeightSum weights;
    private bool weighted;
    private Counts atLeast;
    private long atLeastLambda;
    private CauchySum cauchy;

    public readonly double Cauchy => cauchy.Result(Count, Tests);

    public readonly double MeanWeight => weighted && weights.Value is var sum and > 0 ? sum / Count : 1;

    /// <summary>
    /// The genomic inflation factor: the median chi-square over its expected value. NaN where the median was filtered
    /// out.
    /// </summary>
    public readonly double Lambda
    {
        get
        {
            double lambda = (ChiSquare.FromKey(lowerMedian) + ChiSquare.FromKey(upperMedian)) / 2 / ChiSquare.Median;

            // A median of a half must give just 1, since any more would move every p-value.
            return Tests >= 2 * Count ? double.NaN
                : Math.Abs(lambda - 1) < 1e-12 ? 1
                : lambda;
        }
    }

    public static FamilyFacts Measure(in Slice slice, long familyCount, Adjustment adjustment)
    {
        (_, double alpha, OptionalFacts wanted) = adjustment;
        ReadOnlySpan<double> keys = slice.Keys;
        var facts = new FamilyFacts
        {
            Count = keys.Length,
            Tests = slice.Tests,
            Smallest = keys.IsEmpty ? double.PositiveInfinity : keys[0],
            Simes = double.PositiveInfinity,
            LargestUnrejectedSet = slice.Tests,
            lowerMedian = KeyAt((slice.Tests + 1) / 2, slice, familyCount),
            upperMedian = KeyAt(slice.Tests / 2 + 1, slice, familyCount),
            weighted = !slice.Weights.IsEmpty,
        };
        foreach (double weight in slice.Weights)
            facts.weights.Add(weight);
        if (wanted.HasFlag(OptionalFacts.GlobalTests))
        {
            facts.Simes = Adaptive.BenjaminiHochberg.Extreme(slice);
            facts.LargestUnrejectedSet = TrueDiscoveries.LargestUnrejectedSet(slice, alpha);
        }
        if (wanted.HasFlag(OptionalFacts.FirstStage))
        {
            facts.RejectedAtAlpha = LastRejected(slice, alpha);
            facts.RejectedAtReducedAlpha = LastRejected(slice, alpha / (1 + alpha));
        }
        if (wanted.HasFlag(OptionalFacts.Pi0))
        {
            for (int i = 0; i < Pi0Estimate.Thresholds; i++)
                facts.atLeast[i] = keys.Length - keys.CountBelow(Pi0Estimate.Threshold(i));
            if (adjustment.Pi0.Lambda is { } lambda)
                facts.atLeastLambda = keys.Length - keys.CountBelow(Key.FromP(lambda));
        }
        if (wanted.HasFlag(OptionalFacts.Cauchy))
            facts.cauchy = CauchySum.Of(slice);
        return facts;
    }

    /// <summary>Opens the buckets that decide the facts.</summary>
    public static void Open(Outline family, double alpha, OptionalFacts wanted)
    {
        Debug.Assert(!wanted.HasFlag(OptionalFacts.FirstStage), "The adaptive procedures have no tail.");
        long tests = family.Tests;
        family.OpenRank((tests + 1) / 2);
        family.OpenRank(tests / 2 + 1);
        if (wanted.HasFlag(OptionalFacts.GlobalTests))
        {
            // Simes' p-value, and the least size of a set that a p-value rejects, as in LargestUnrejectedSet.
            family.OpenAtLeast(0, (p, rank) => p / rank, irrelevant: 1);
            family.OpenAtLeast(
                0,
                (p, rank) => p < alpha ? alpha * (tests - rank) / (alpha - p) : double.PositiveInfinity,
                irrelevant: tests + 1
            );
        }
        for (int i = 0; wanted.HasFlag(OptionalFacts.Pi0) && i < Pi0Estimate.Thresholds; i++)
            family.OpenKey(Pi0Estimate.Threshold(i));
    }

    /// <summary>
    /// Adds the p-values of closed buckets. They lie on the same side of each threshold as the one given.
    /// </summary>
    public void AddUnsorted(long count, double like)
    {
        Count += count;
        for (int i = 0; i < Pi0Estimate.Thresholds && Pi0Estimate.Threshold(i) <= like; i++)
            atLeast[i] += count;
    }

    public void Merge(in FamilyFacts other)
    {
        Count += other.Count;
        Smallest = Math.Min(Smallest, other.Smallest);
        Simes = Math.Min(Simes, other.Simes);
        LargestUnrejectedSet = Math.Min(LargestUnrejectedSet, other.LargestUnrejectedSet);
        RejectedAtAlpha = Math.Max(RejectedAtAlpha, other.RejectedAtAlpha);
        RejectedAtReducedAlpha = Math.Max(RejectedAtReducedAlpha, other.RejectedAtReducedAlpha);
        TrueInSet = Math.Max(TrueInSet, other.TrueInSet);
        TrueInSetRobust = Math.Max(TrueInSetRobust, other.TrueInSetRobust);
        lowerMedian = Math.Max(lowerMedian, other.lowerMedian);
        upperMedian = Math.Max(upperMedian, other.upperMedian);
        weights.Add(other.weights);
        weighted |= other.weighted;
        cauchy.Merge(other.cauchy);
        atLeastLambda += other.atLeastLambda;
        for (int i = 0; i < Pi0Estimate.Thresholds; i++)
            atLeast[i] += other.atLeast[i];
    }

    /// <summary>NaN where it cannot be estimated.</summary>
    public readonly double EstimatePi0(Pi0Rule rule)
    {
        if (rule.Lambda is { } lambda)
            return Pi0Estimate.AtThreshold(lambda, atLeastLambda + Tests - Count, Tests);
        Counts padded = atLeast;
        foreach (ref long count in padded)
            count += Tests - Count;
        return rule.Bootstrap ? Pi0Estimate.ByBootstrap(padded, Tests) : Pi0Estimate.FromCounts(padded, Tests);
    }

    /// <summary>
    /// The key of a rank. A test that was filtered out has 1. A rank in another slice gives zero, which merging
    /// replaces.
    /// </summary>
    private static double KeyAt(long rank, in Slice slice, long familyCount)
    {
        long index = rank - slice.Rank(0);
        return rank > familyCount ? 1
            : index >= 0 && index < slice.Keys.Length ? slice.Keys[(int)index]
            : Key.Zero;
    }

    private static long LastRejected(in Slice slice, double level)
    {
        for (int i = slice.Keys.CountAtMost(level) - 1; i >= 0; i--)
        {
            if (Key.Times(slice.Keys[i], (double)slice.Tests / slice.Rank(i)) <= level)
                return slice.Rank(i);
        }
        return 0;
    }

    [InlineArray(Pi0Estimate.Thresholds)]
    private struct Counts
    {
        private long first;
    }
}
