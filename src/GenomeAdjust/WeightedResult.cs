namespace GenomeAdjust;

/// <summary>What <see cref="PValues.AdjustWithLearntWeights"/> found. A missing p-value has NaN in both.</summary>
public sealed class WeightedResult
{
    internal WeightedResult(double[] adjusted, double[] weights) => (Adjusted, Weights) = (adjusted, weights);

    /// <summary>The adjusted p-values. They hold at the alpha that the weights were learnt for.</summary>
    public ReadOnlyMemory<double> Adjusted { get; }

    /// <summary>The weight of each test. All are 1 where the tests are too few to learn from.</summary>
    public ReadOnlyMemory<double> Weights { get; }
}
