using GenomeAdjust.Filtering;

namespace GenomeAdjust;

/// <summary>What <see cref="PValues.AdjustFiltered"/> found.</summary>
public sealed class FilteredResult
{
    private readonly FilterChoice choice;

    internal FilteredResult(double[] adjusted, FilterChoice choice) => (Adjusted, this.choice) = (adjusted, choice);

    /// <summary>BH's result for each row; NaN where it was filtered out or has no p-value.</summary>
    public ReadOnlyMemory<double> Adjusted { get; }

    /// <summary>The least covariate that is kept. NaN where there are no rows.</summary>
    public double Cutoff => choice.Cutoff;

    /// <summary>The probability, from 0 to 1, whose quantile the cut-off is.</summary>
    public double Quantile => choice.Quantile;
}
