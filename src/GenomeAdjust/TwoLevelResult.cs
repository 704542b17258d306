namespace GenomeAdjust;

/// <summary>
/// What <see cref="PValues.AdjustInTwoLevels"/> finds. p-values are on the scale of the input, and NaN where there is
/// none.
/// </summary>
public sealed class TwoLevelResult
{
    internal TwoLevelResult() { }

    /// <summary>For each row, its p-value adjusted within its group. Do not compare it with alpha.</summary>
    public double[] Adjusted { get; internal init; } = [];

    /// <summary>For each row, whether it is significant at both levels.</summary>
    public bool[] Significant { get; internal init; } = [];

    /// <summary>For each group, its p-value.</summary>
    public double[] GroupP { get; internal init; } = [];

    /// <summary>
    /// For each group, that p-value adjusted across the groups. It passes where this is at most alpha.
    /// </summary>
    public double[] GroupAdjusted { get; internal init; } = [];

    /// <summary>
    /// For each group that passes, the threshold on raw p. With beta distributions, the other groups have one too.
    /// </summary>
    public double[] Thresholds { get; internal init; } = [];
}
