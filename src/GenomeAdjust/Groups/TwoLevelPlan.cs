using GenomeAdjust.Engine;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Groups;

/// <summary>Where a group's p-value comes from.</summary>
internal enum GroupPSource
{
    /// <summary>It is the smallest adjusted p-value of its rows.</summary>
    SmallestAdjusted,

    /// <summary>It is their Cauchy combination.</summary>
    Combination,

    /// <summary>It is their smallest raw p-value, which permuted runs give a meaning.</summary>
    SmallestRaw,

    /// <summary>It is given, as from permutations.</summary>
    Listed,
}

/// <summary>What makes a row of a group that passes significant.</summary>
internal enum RowRule
{
    /// <summary>Its adjusted p-value is at most the largest group p-value that passes (Huang et al. 2018).</summary>
    LargestPassing,

    /// <summary>It is at most alpha times the share of groups that pass (Benjamini and Bogomolov 2014).</summary>
    ShareOfPassing,

    /// <summary>Its raw p-value is below a quantile of its group's beta distribution, as in GTEx.</summary>
    BetaQuantile,

    /// <summary>Its raw p-value is at most the largest group p-value that passes.</summary>
    RawUpToPassing,
}

/// <summary>
/// A study in two levels. The program's options and <see cref="TwoLevelDesign"/> both become one of these, and
/// <see cref="AcrossGroups"/> carries it out.
/// </summary>
/// <param name="Across">The method across the groups.</param>
/// <param name="Alpha">Its level.</param>
/// <param name="AskedPi0">How the user wants the share of true nulls found.</param>
internal sealed record TwoLevelPlan(Method Across, double Alpha, Pi0Rule AskedPi0)
{
    /// <summary>Whether the groups' p-values are Cauchy combinations, be they listed or not.</summary>
    public bool AreCombined { get; init; }

    /// <summary>A key for each group, with NaN for one that was not tested; or null.</summary>
    public double[]? ListedP { get; init; }

    /// <summary>The distribution of each group, beside <see cref="ListedP"/>; or null.</summary>
    public IReadOnlyList<BetaFit>? Fits { get; init; }

    public bool IsSelective { get; init; }

    /// <summary>How many groups were tested, where whole groups were filtered out.</summary>
    public long? StatedGroups { get; init; }

    /// <summary>Whether something shows that a group without p-values was tested, such as a size for it.</summary>
    public bool KnowsOfEmptyGroups { get; init; }

    public GroupPSource Source =>
        ListedP is not null ? GroupPSource.Listed
        : AreCombined ? GroupPSource.Combination
        : Across == Method.PermutationFdr ? GroupPSource.SmallestRaw
        : GroupPSource.SmallestAdjusted;

    public RowRule Rule =>
        IsSelective ? RowRule.ShareOfPassing
        : Fits is not null ? RowRule.BetaQuantile
        : Source == GroupPSource.SmallestRaw ? RowRule.RawUpToPassing
        : RowRule.LargestPassing;

    public bool DecidesOnRawP => Rule is RowRule.BetaQuantile or RowRule.RawUpToPassing;

    /// <summary>Whether a group without p-values had them all filtered out, so that its own is 1.</summary>
    public bool CountsEmptyGroups =>
        Source != GroupPSource.SmallestRaw && (KnowsOfEmptyGroups || StatedGroups is not null);

    /// <summary>
    /// The Cauchy combination of correlated tests is exact only where it is small. It is seldom near 1, and so would
    /// make pi0 seem to be 0.
    /// </summary>
    public bool LeavesPi0Out => AreCombined && AskedPi0.Stated is null && Across.Needs.HasFlag(OptionalFacts.Pi0);

    public Pi0Rule Pi0 => LeavesPi0Out ? new(1) : AskedPi0;

    /// <summary>What is done with the groups. <paramref name="groups"/> is 0 for their count of p-values.</summary>
    public Adjustment Adjustment(long groups, Procedure? permutedRuns = null) =>
        new MethodSettings(Alpha) { Pi0 = Pi0, PermutedRuns = permutedRuns }.For([Across]) with
        {
            StatedTests = _ => groups,
        };

    /// <summary>The p-value of each group, given the round and the method that adjusted the rows.</summary>
    public double[] GroupP(Round within, int method, Grouping grouping)
    {
        if (ListedP is not null)
            return ListedP;
        IEnumerable<double> ofFamilies = Source switch
        {
            GroupPSource.Combination => within.FamilyOutcomes().Select(family => family.Cauchy),
            GroupPSource.SmallestRaw => within.FamilyOutcomes().Select(family => family.Smallest),
            _ => within.MethodOutcomes(method).Select(outcome => outcome.SmallestAdjusted),
        };
        double[] keys = grouping.Gather(ofFamilies, withoutRows: double.NaN);
        return CountsEmptyGroups ? Array.ConvertAll(keys, key => double.IsNaN(key) ? 1 : key) : keys;
    }
}
