using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Groups;

/// <summary>The upper level of a study: a p-value for each group, adjusted across the groups. All are keys.</summary>
internal sealed class AcrossGroups
{
    private readonly double alpha;
    private readonly Lazy<double[]> p;
    private readonly Lazy<double[]> adjusted;

    /// <param name="round">One that has run over the groups' p-values.</param>
    /// <param name="p">Those p-values, with NaN for a group that was not tested.</param>
    public AcrossGroups(Round round, Lazy<double[]> p)
    {
        this.p = p;
        alpha = round.Adjustment.Alpha;
        Groups = round.Tests;
        Total = round.Total(0);
        adjusted = new(round.ReadAll);
    }

    /// <summary>How many were tested, with those that were filtered out.</summary>
    public long Groups { get; }

    public MethodTotal Total { get; }

    public long Passing => Total.Outcome.Discoveries;

    /// <summary>The largest p-value of a group that passes, or NaN.</summary>
    public double Cutoff => Total.Outcome.Cutoff;

    public double[] P => p.Value;

    public double[] Adjusted => adjusted.Value;

    /// <summary>
    /// What is done with the groups. <paramref name="groups"/> is 0 where it is their count of p-values.
    /// </summary>
    public static Adjustment Adjustment(Method method, double alpha, Pi0Rule pi0, long groups) =>
        new MethodSettings(alpha) { Pi0 = pi0 }.For([method]) with
        {
            StatedTests = _ => groups,
        };

    /// <summary>
    /// The Cauchy combination of correlated tests is exact only where it is small. It is seldom near 1, and so would
    /// make pi0 seem to be 0.
    /// </summary>
    public static Pi0Rule Pi0ForCauchy(Pi0Rule rule) => new(rule.Stated ?? 1);

    public static AcrossGroups InMemory(double[] p, Adjustment adjustment, Workers workers)
    {
        using var store = new PagedStore(new MemoryPages());
        var input = new ArrayInput(p);
        var round = new Round("across", store, adjustment, _ => input) { Workers = workers };
        round.Run();
        var across = new AcrossGroups(round, new(p));

        // They are read before the store goes.
        _ = across.Adjusted;
        return across;
    }

    public bool Passes(int group) => P[group] <= Cutoff;

    /// <summary>
    /// The largest adjusted p-value of a significant row: the largest group p-value that passes (Huang et al. 2018), or
    /// alpha times the share of groups that pass (Benjamini and Bogomolov 2014). NaN where none passes.
    /// </summary>
    public double RowLevel(bool isSelective) =>
        isSelective && Passing > 0 ? Key.Times(alpha, (double)Passing / Groups) : Cutoff;

    /// <summary>
    /// GTEx's level for the thresholds: midway between the largest p-value that passes and the smallest that fails. NaN
    /// where none passes. A group that was filtered out may have failed narrowly, so it does not raise the level.
    /// </summary>
    public double Midpoint()
    {
        double failing = P.Where(key => key > Cutoff).DefaultIfEmpty(double.NaN).Min();
        if (double.IsNaN(failing))
            return Cutoff;
        return Cutoff > 0 ? (Cutoff + failing) / 2 : Key.Times(failing, (1 + Key.Ratio(Cutoff, failing)) / 2);
    }

    /// <summary>
    /// The threshold on raw p of each group, also of those that fail. NaN where it has no fit, or none passes.
    /// </summary>
    public double[] Thresholds(Func<int, BetaFit> fitOf, Workers workers)
    {
        const int Chunk = 256;
        double level = Midpoint();
        double[] thresholds = new double[P.Length];
        workers.Run(
            (thresholds.Length + Chunk - 1) / Chunk,
            chunk =>
            {
                for (int group = chunk * Chunk; group < Math.Min(thresholds.Length, (chunk + 1) * Chunk); group++)
                    thresholds[group] =
                        Passing > 0 && fitOf(group) is { IsValid: true } fit ? fit.Threshold(level) : double.NaN;
            }
        );
        return thresholds;
    }

    /// <summary>
    /// The largest key that is significant in a group: one strictly below its threshold. NaN where none is.
    /// </summary>
    public double LimitBelow(double threshold, int group) =>
        Passes(group) && threshold > Key.Zero ? Math.BitDecrement(threshold) : double.NaN;
}
