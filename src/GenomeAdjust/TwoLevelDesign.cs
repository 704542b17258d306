namespace GenomeAdjust;

/// <summary>
/// How <see cref="PValues.AdjustInTwoLevels"/> tests a study. Each list has an entry for every group, also for those
/// without rows, or is empty.
/// </summary>
public sealed class TwoLevelDesign
{
    /// <summary>The method within each group.</summary>
    public Method Within { get; init; } = Method.Bonferroni;

    /// <summary>The method across the groups' p-values.</summary>
    public Method Across { get; init; } = Method.BH;

    /// <summary>
    /// Makes a group's p-value the Cauchy combination (ACAT) of its rows. Otherwise it is their smallest adjusted one.
    /// </summary>
    public bool Acat { get; init; }

    /// <summary>
    /// Holds the rows' adjusted p-values against alpha times the share of groups that pass (Benjamini and Bogomolov
    /// 2014). Otherwise they are held against the largest group p-value that passes.
    /// </summary>
    public bool Selective { get; init; }

    /// <summary>How many groups were tested, where whole groups were filtered out.</summary>
    public long? Groups { get; init; }

    /// <summary>The groups' own p-values, as from permutations. NaN marks a group that was not tested.</summary>
    public ReadOnlyMemory<double> GroupP { get; init; }

    /// <summary>
    /// With <see cref="GroupP"/>, these give GTEx's procedure: a row is significant where its raw p-value is below a
    /// quantile of its group's distribution.
    /// </summary>
    public ReadOnlyMemory<BetaFit> Fits { get; init; }

    /// <summary>Each group's number of independent tests, as eigenMT counts them, for Bonferroni or Šidák.</summary>
    public ReadOnlyMemory<double> EffectiveTests { get; init; }
}
