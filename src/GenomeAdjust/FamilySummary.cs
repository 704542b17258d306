using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust;

/// <summary>What can be said of a family as a whole. With no p-values, the numbers are NaN.</summary>
public sealed class FamilySummary
{
    private readonly FamilyOutcome outcome;
    private readonly PValueScale scale;

    internal FamilySummary(FamilyOutcome outcome, PValueScale scale) => (this.outcome, this.scale) = (outcome, scale);

    /// <summary>The family's size.</summary>
    public long Tests => outcome.Tests;

    /// <summary>Simes' p-value for the hypothesis that every null is true, on the scale of the input.</summary>
    public double Simes => Scales.FromKey(outcome.Simes, scale);

    /// <summary>Bonferroni's p-value for the same hypothesis.</summary>
    public double Bonferroni => Scales.FromKey(outcome.Bonferroni, scale);

    /// <summary>Storey's estimate of the share of true nulls, or NaN where it cannot be made.</summary>
    public double Pi0 => outcome.Pi0;

    /// <summary>The genomic inflation factor: the median chi-square (1 df) over its expected value.</summary>
    public double Lambda => outcome.Lambda;

    /// <summary>At least this many nulls are false, with confidence 1 - alpha.</summary>
    public long TrueDiscoveries => outcome.TrueDiscoveries;
}
