using GenomeAdjust.Pipeline.Drawing;

namespace GenomeAdjust.Pipeline.Moments;

/// <summary>The places in the paragraph for a methods section, in their order.</summary>
internal enum Passage
{
    /// <summary>What was done to the tests before they were adjusted.</summary>
    Preparation,

    /// <summary>How many tests were corrected for.</summary>
    Size,

    /// <summary>How they were ranked.</summary>
    Ranking,

    /// <summary>What was done across the groups.</summary>
    Groups,

    /// <summary>What was made of the results.</summary>
    Findings,
}

/// <param name="Source">As a sentence cites it, such as "Holm 1979".</param>
/// <param name="Reference">In full.</param>
internal sealed record Citation(string Source, string Reference)
{
    public override string ToString() => Source;
}

/// <summary>A correction of the p-values for their inflation, which the report's figures and axes must name.</summary>
/// <param name="Name">In words.</param>
/// <param name="Abbreviation">For labels.</param>
/// <param name="StatedLambda">Null where it was estimated.</param>
/// <param name="Lambdas">That of each family before the correction.</param>
internal sealed record Deflation(
    string Name,
    string Abbreviation,
    double? StatedLambda,
    Func<IEnumerable<double>> Lambdas
);

/// <summary>What a feature adds to the report. All texts are plain, and are escaped by the page.</summary>
internal sealed record ReportNote
{
    /// <summary>For the list at the top of the page, which has those of the first p column.</summary>
    public (string Name, string Text)[] Facts { get; init; } = [];

    /// <summary>For the headline numbers of the p column.</summary>
    public (string Name, string Value)[] Figures { get; init; } = [];

    /// <summary>They are not asked for where the column has no p-values, and nor is the plot.</summary>
    public Func<IEnumerable<string>> Sentences { get; init; } = () => [];

    public Passage Passage { get; init; }

    public Citation[] Citations { get; init; } = [];

    public Func<Html>? Plot { get; init; }

    public Deflation? Deflation { get; init; }
}
