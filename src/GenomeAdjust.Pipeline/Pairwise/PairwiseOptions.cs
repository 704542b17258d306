using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables;

namespace GenomeAdjust.Pipeline.Pairwise;

/// <summary>A method made for pairs of means, or one of <c>adjust</c> that is applied to the pairs' p-values.</summary>
internal sealed record PairMethod(string Suffix, PairwiseMethod? ForMeans, Method? General);

/// <summary>What the user asked for. The names follow the options of <c>pairwise</c>.</summary>
internal sealed record PairwiseOptions(
    IReadOnlyList<string> Inputs,
    string Output,
    IReadOnlyList<PairMethod> Methods,
    NamedColumn Group
)
{
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>The column of observations; or those of each group's mean, count and standard deviation.</summary>
    public required IReadOnlyList<NamedColumn> Numbers { get; init; }

    public string? OutputFormat { get; init; }
    public double Alpha { get; init; } = 0.05;
    public ReadSettings Reading { get; init; } = new(new SoughtColumns());
    public int? Threads { get; init; }
}
