using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.Families;

/// <summary>What is reported of a family. p-values are keys, and whatever was not measured is NaN.</summary>
internal readonly record struct FamilyOutcome(
    long Count,
    long Tests,
    double Smallest,
    double Simes,
    double Lambda,
    double Pi0,
    long LargestUnrejectedSet,
    long TrueInSet,
    long TrueInSetRobust
)
{
    public double Bonferroni => double.IsNaN(Smallest) ? double.NaN : Math.Min(1, Key.Times(Smallest, Tests));

    /// <summary>The Cauchy combination of its p-values.</summary>
    public double Cauchy { get; private init; } = double.NaN;

    public long TrueDiscoveries => Tests - LargestUnrejectedSet;

    public static FamilyOutcome Of(in FamilyFacts facts, Adjustment adjustment)
    {
        OptionalFacts measured = adjustment.Facts;
        if (facts.Count == 0)
            return new(0, facts.Tests, double.NaN, double.NaN, double.NaN, double.NaN, facts.Tests, 0, 0);
        return new(
            facts.Count,
            facts.Tests,
            Math.Min(1, Key.Times(facts.Smallest, facts.MeanWeight)),
            Math.Min(1, Key.Times(facts.Simes, facts.MeanWeight)),
            facts.Lambda,
            measured.HasFlag(OptionalFacts.Pi0) ? facts.EstimatePi0(adjustment.Pi0) : double.NaN,
            facts.LargestUnrejectedSet,
            facts.TrueInSet,
            facts.TrueInSetRobust
        )
        {
            Cauchy = measured.HasFlag(OptionalFacts.Cauchy) ? facts.Cauchy : double.NaN,
        };
    }
}

/// <summary>What one method found in a slice, a family or many families.</summary>
/// <param name="Discoveries">The adjusted p-values that are at most alpha.</param>
/// <param name="Cutoff">The largest raw p-value among the discoveries, or NaN.</param>
/// <param name="SmallestAdjusted">The smallest adjusted key, or NaN.</param>
/// <param name="Nulls">For one family, the method's estimate.</param>
/// <param name="TrueDiscoveries">For one family, the robust bound.</param>
internal readonly record struct MethodOutcome(
    long Discoveries,
    double Cutoff,
    double SmallestAdjusted,
    NullEstimate Nulls,
    long TrueDiscoveries
)
{
    public static MethodOutcome None => new(0, double.NaN, double.NaN, NullEstimate.None, 0);

    public MethodOutcome Merge(in MethodOutcome other) =>
        new(
            Discoveries + other.Discoveries,
            double.MaxNumber(Cutoff, other.Cutoff),
            double.MinNumber(SmallestAdjusted, other.SmallestAdjusted),
            (double.IsNaN(other.SmallestAdjusted) ? Nulls : other.Nulls) with
            {
                IsWithoutSpline = Nulls.IsWithoutSpline || other.Nulls.IsWithoutSpline,
            },
            Math.Max(TrueDiscoveries, other.TrueDiscoveries)
        );
}
