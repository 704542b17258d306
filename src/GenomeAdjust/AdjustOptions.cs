namespace GenomeAdjust;

/// <summary>Settings for <see cref="PValues"/>. The defaults suit a plain family of p-values.</summary>
public sealed class AdjustOptions
{
    internal static AdjustOptions Default { get; } = new();

    /// <summary>The scale of the p-values passed in and of those returned.</summary>
    public PValueScale Scale { get; init; }

    /// <summary>
    /// The family's true size, where the larger p-values were filtered out. The result is that of padding with ones.
    /// </summary>
    public long? Tests { get; init; }

    /// <summary>
    /// The level for <see cref="Method.TwoStageBH"/>, <see cref="Method.BKY"/>, true-discovery bounds and filtering.
    /// </summary>
    public double Alpha { get; init; } = 0.05;

    /// <summary>
    /// A non-negative weight for each p-value, for Bonferroni, Holm, BH and BY. Weights are scaled to a mean of 1.
    /// </summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>
    /// The share of true null hypotheses for <see cref="Method.QValue"/> and <see cref="Method.LocalFdr"/>, in place of
    /// its estimate.
    /// </summary>
    public double? Pi0 { get; init; }

    /// <summary>Estimates that share from the p-values that are at least this large. GTEx takes 0.85.</summary>
    public double? Pi0Lambda { get; init; }

    /// <summary>Estimates that share as R's <c>qvalue</c> does with <c>pi0.method = "bootstrap"</c>.</summary>
    public bool Pi0Bootstrap { get; init; }

    /// <summary>
    /// The number of independent tests, which Bonferroni and Šidák take in place of the family's size. It is at least
    /// 1.
    /// </summary>
    public double? EffectiveTests { get; init; }

    /// <summary>The most threads to use. The results are the same, bit for bit, for any number.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Stops a long call with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    internal Methods.Families.Pi0Rule Pi0Rule => new(Pi0, Pi0Lambda, Pi0Bootstrap);

    internal MethodSettings Settings =>
        new(Alpha)
        {
            Payload = Weights.IsEmpty ? null : Methods.Weighting.Instance,
            Pi0 = Pi0Rule,
            EffectiveTests = EffectiveTests is { } tests ? _ => tests : null,
        };

    internal Engine.RangeSizes Sizes { get; init; } = new();
}
