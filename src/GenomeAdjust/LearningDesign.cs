namespace GenomeAdjust;

/// <summary>
/// What <see cref="PValues.AdjustWithLearntWeights"/> learns from. Each list has an entry for every p-value, or is
/// empty. The covariate or the categories must be given, and be independent of p under the null.
/// </summary>
public sealed class LearningDesign
{
    /// <summary><see cref="Method.BH"/> or <see cref="Method.Bonferroni"/>.</summary>
    public Method Method { get; init; } = Method.BH;

    /// <summary>Such as a gene's mean count. The tests with NaN form a bin of their own.</summary>
    public ReadOnlyMemory<double> Covariate { get; init; }

    /// <summary>In place of that, the number of each test's kind. Their order means nothing.</summary>
    public ReadOnlyMemory<int> Categories { get; init; }

    /// <summary>
    /// A number that linked tests share, such as their chromosome's. Without it, the folds are drawn by the indexes.
    /// </summary>
    public ReadOnlyMemory<int> Folds { get; init; }
}
