using GenomeAdjust.Engine;

namespace GenomeAdjust.Methods.Families;

/// <summary>Hommel's j of a family: the size of the largest set that a global test does not reject.</summary>
/// <param name="Simes">By Simes' test.</param>
/// <param name="Robust">By the test that holds under any dependence; NaN where that is not wanted.</param>
internal readonly record struct UnrejectedSets(double Simes, double Robust);

/// <summary>What is to be done with each family, and how it is done to a sorted slice.</summary>
internal sealed record Adjustment(IReadOnlyList<Procedure> Procedures, double Alpha, OptionalFacts Facts)
{
    public static Adjustment Sorting { get; } = new([], Alpha: 0, OptionalFacts.None) { OnlySorts = true };

    /// <summary>A family's true size, or 0 where that is its count of p-values.</summary>
    public Func<int, long>? StatedTests { get; init; }

    /// <summary>Where the families are sets within larger ones, this describes the larger one around each.</summary>
    public Func<int, UnrejectedSets>? EnclosingSet { get; init; }

    /// <summary>What travels with each p-value, if anything does.</summary>
    public Payload? Payload { get; init; }

    /// <summary>
    /// False where the rows are ranked by something else, such as p / w. The median, the upper tail and the bound on
    /// true discoveries then say nothing about the p-values.
    /// </summary>
    public bool RanksPValues => Payload is null;

    /// <summary>Whether to keep each family's outcome, and not just the totals.</summary>
    public bool KeepOutcomes { get; init; } = true;

    /// <summary>Whether the round ends with the sort, and leaves its rows for <see cref="SortedFamily"/>.</summary>
    public bool OnlySorts { get; init; }

    public Wanted Wanted { get; init; }

    public Pi0Rule Pi0 { get; init; }

    /// <summary>For each family, its number of independent tests; NaN where that is its size.</summary>
    public Func<int, double>? EffectiveTests { get; init; }

    /// <summary>Whether all results and facts can be had from a tail and some further buckets.</summary>
    public bool CanHaveTail =>
        this is { Payload: null, EnclosingSet: null, Pi0.Lambda: null, OnlySorts: false }
        && !Facts.HasFlag(OptionalFacts.Cauchy)
        && Procedures.All(procedure => procedure.CanHaveTail(Wanted));

    /// <summary>Opens the tail of a family, and all else that its results and facts depend on.</summary>
    public void Open(Outline family)
    {
        int tail = Procedures.Select(procedure => procedure.Tail(family, Alpha, Wanted)).DefaultIfEmpty(1).Max();
        family.IsOpen.AsSpan(..tail).Fill(true);
        foreach (Procedure procedure in Procedures)
            procedure.OpenBeyond(tail, family);
        FamilyFacts.Open(family, Alpha, Facts);
    }

    public long Tests(int family, long count) => Math.Max(count, StatedTests?.Invoke(family) ?? 0);

    /// <summary>What a one-step method multiplies by.</summary>
    public double Multiplier(int family, long count) =>
        EffectiveTests?.Invoke(family) is >= 1 and var effective ? effective : Tests(family, count);

    public FamilyFacts Measure(int family, in Slice slice, long familyCount)
    {
        FamilyFacts facts = FamilyFacts.Measure(slice, familyCount, this);
        facts.Multiplier = Multiplier(family, familyCount);
        if (EnclosingSet?.Invoke(family) is var (simes, robust))
        {
            facts.TrueInSet = TrueDiscoveries.InSet(slice, simes, Alpha);
            if (robust >= 0)
                facts.TrueInSetRobust = TrueDiscoveries.InSet(slice, TrueDiscoveries.RobustMultiplier(robust), Alpha);
        }
        return facts;
    }

    public MethodOutcome Apply(
        int method,
        in Slice slice,
        in FamilyFacts facts,
        Neighbours? neighbours,
        Span<double> adjusted
    )
    {
        if (slice.Keys.IsEmpty)
            return MethodOutcome.None;
        NullEstimate nulls = Procedures[method].Adjust(slice, facts, neighbours, adjusted);

        // Counted one by one, not by a search: adjusted values may be out of order in their last bit.
        int discoveries = 0;
        double cutoff = double.NaN;
        for (int i = 0; i < adjusted.Length && adjusted[i] <= Alpha * (1 + 1e-12); i++)
        {
            if (adjusted[i] > Alpha)
                continue;
            discoveries++;
            cutoff = slice.Weights.IsEmpty ? slice.Keys[i] : double.MaxNumber(cutoff, slice.Raw[i]);
        }
        return new MethodOutcome(
            discoveries,
            cutoff,
            adjusted[0],
            nulls,
            nulls.LargestSet >= 0
                ? TrueDiscoveries.InSet(slice, TrueDiscoveries.RobustMultiplier(nulls.LargestSet), Alpha)
                : 0
        );
    }
}
