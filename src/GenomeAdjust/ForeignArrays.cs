namespace GenomeAdjust;

/// <summary>The arrays of a <see cref="ForeignCall"/> beside the p-values. One that is not given is null.</summary>
internal sealed record ForeignArrays(
    int[]? Groups,
    double[]? Weights,
    double[]? FilterBy,
    double[]? Permuted,
    double[]? WeightBy,
    int[]? Categories,
    int[]? Folds
)
{
    /// <summary>Null where no weights are to be learnt.</summary>
    public LearningDesign? Learning(Method method) =>
        WeightBy is not null || Categories is not null
            ? new LearningDesign { Method = method, Covariate = WeightBy, Categories = Categories, Folds = Folds }
        : Folds is null ? null
        : throw new ArgumentException("Folds serve to learn weights, so they need weight_by.");
}
