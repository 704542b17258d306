using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Groups;

/// <summary>
/// The upper level of a study: a p-value for each group, adjusted across the groups, and what follows for their rows.
/// All are keys.
/// </summary>
internal sealed class AcrossGroups
{
    private readonly TwoLevelPlan plan;
    private readonly Lazy<double[]> p;
    private readonly Lazy<double[]> adjusted;
    private readonly Lazy<double[]> quantiles;

    /// <param name="plan">The study.</param>
    /// <param name="round">One that has run over the groups' p-values.</param>
    /// <param name="p">Those p-values, with NaN for a group that was not tested.</param>
    public AcrossGroups(TwoLevelPlan plan, Round round, Lazy<double[]> p)
    {
        this.plan = plan;
        this.p = p;
        Groups = round.Tests;
        Total = round.Total(0);
        adjusted = new(round.ReadAll);
        quantiles = new(() => Quantiles(round.Workers));
        Level = plan.Rule switch
        {
            RowRule.BetaQuantile => Midpoint(),
            RowRule.ShareOfPassing when Passing > 0 => Key.Times(plan.Alpha, (double)Passing / Groups),
            _ => Cutoff,
        };
    }

    /// <summary>How many were tested, with those that were filtered out.</summary>
    public long Groups { get; }

    public MethodTotal Total { get; }

    public long Passing => Total.Outcome.Discoveries;

    /// <summary>The largest p-value of a group that passes, or NaN.</summary>
    public double Cutoff => Total.Outcome.Cutoff;

    /// <summary>
    /// The largest adjusted p-value of a significant row, or the quantile of the beta distributions. NaN where no
    /// group passes.
    /// </summary>
    public double Level { get; }

    public double[] P => p.Value;

    public double[] Adjusted => adjusted.Value;

    /// <summary>Where one task has the p-values of all groups.</summary>
    public static AcrossGroups InMemory(TwoLevelPlan plan, double[] p, Workers workers)
    {
        using var store = new PagedStore(new MemoryPages());
        var input = new ArrayInput(p);
        Adjustment adjustment = plan.Adjustment(plan.StatedGroups ?? 0);
        var round = new Round("across", store, adjustment, _ => input) { Workers = workers };
        round.Run();
        var across = new AcrossGroups(plan, round, new(p));
        // They are read before the store goes.
        _ = across.Adjusted;
        return across;
    }

    /// <summary>
    /// The largest key of a significant row in a group, or NaN where it has none. The key is the raw one where the plan
    /// decides on those, and else the adjusted one. A quantile demands one strictly below it.
    /// </summary>
    public double Limit(int group) =>
        group < 0 || !(P[group] <= Cutoff) ? double.NaN
        : plan.Rule != RowRule.BetaQuantile ? Level
        : quantiles.Value[group] is var quantile && quantile > Key.Zero ? Math.BitDecrement(quantile)
        : double.NaN;

    /// <summary>The threshold on raw p of each group. With beta distributions, those that fail have one too.</summary>
    /// <param name="within">The round that adjusted the rows.</param>
    /// <param name="method">The index of its method.</param>
    /// <param name="grouping">The groups of its families.</param>
    /// <param name="found">The significant rows of each group.</param>
    public double[] Thresholds(Round within, int method, Grouping grouping, DiscoveryCount[] found)
    {
        double Threshold(MethodOutcome outcome, int family) =>
            grouping.Of(family) is >= 0 and var group && found[group] is var (count, cutoff)
                ? RawThreshold.Of(
                    within,
                    method,
                    family,
                    Limit(group),
                    outcome with { Discoveries = count, Cutoff = cutoff }
                )
                : double.NaN;
        return plan.Rule switch
        {
            RowRule.BetaQuantile => quantiles.Value,
            RowRule.RawUpToPassing => [.. Enumerable.Range(0, grouping.Groups).Select(Limit)],
            _ => grouping.Gather(within.MethodOutcomes(method).Select(Threshold), withoutRows: double.NaN),
        };
    }

    /// <summary>
    /// GTEx's level for the thresholds: midway between the largest p-value that passes and the smallest that fails. NaN
    /// where none passes. A group that was filtered out may have failed narrowly, so it does not raise the level.
    /// </summary>
    private double Midpoint()
    {
        double failing = P.Where(key => key > Cutoff).DefaultIfEmpty(double.NaN).Min();
        if (double.IsNaN(failing))
            return Cutoff;
        return Cutoff > 0 ? (Cutoff + failing) / 2 : Key.Times(failing, (1 + Key.Ratio(Cutoff, failing)) / 2);
    }

    /// <summary>
    /// That of each group's distribution. NaN where it has no fit, or none passes.
    /// </summary>
    private double[] Quantiles(Workers workers)
    {
        const int Chunk = 256;
        double[] thresholds = new double[P.Length];
        workers.Run(
            (thresholds.Length + Chunk - 1) / Chunk,
            chunk =>
            {
                for (int group = chunk * Chunk; group < Math.Min(thresholds.Length, (chunk + 1) * Chunk); group++)
                    thresholds[group] =
                        Passing > 0 && plan.Fits![group] is { IsValid: true } fit ? fit.Threshold(Level) : double.NaN;
            }
        );
        return thresholds;
    }
}
