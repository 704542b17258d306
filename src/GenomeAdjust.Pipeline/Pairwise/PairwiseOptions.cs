namespace GenomeAdjust.Pipeline.Pairwise;

/// <summary>A method made for pairs of means, or one of <c>adjust</c> that is applied to the pairs' p-values.</summary>
internal sealed record PairMethod(string Suffix, PairwiseMethod? ForMeans, Method? General);

/// <summary>What the user asked for. The names follow the options of <c>pairwise</c>.</summary>
internal sealed record PairwiseOptions(
    IReadOnlyList<string> Inputs,
    string Output,
    IReadOnlyList<PairMethod> Methods,
    string GroupColumn
)
{
    public IReadOnlyList<string> By { get; init; } = [];
    public string? ValueColumn { get; init; }
    public string? MeanColumn { get; init; }
    public string? CountColumn { get; init; }
    public string? DeviationColumn { get; init; }
    public string? OutputFormat { get; init; }
    public double Alpha { get; init; } = 0.05;
    public Tables.ReadSettings Reading { get; init; } = new(new Tables.Text.Layouts.SoughtColumns());
    public int? Threads { get; init; }
    public string TempFolder { get; init; } = Path.GetTempPath();
}
