namespace GenomeAdjust.Tables.Detection;

/// <summary>What the user said about the p-values and the columns beside them. The rest is detected.</summary>
internal sealed record PColumnRequest(IReadOnlyList<string> Names, PValueScale? Scale, string? Exponent)
{
    public static PColumnRequest None { get; } = new([], null, null);

    /// <summary>Set in place of a scale, where the columns hold test statistics.</summary>
    public StatisticScale? Statistic { get; init; }

    /// <summary>Spellings of a missing value beside the usual ones.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>Whether a bound such as &lt;0.001 counts as its limit. Null where the user has not said.</summary>
    public bool? TakesBounds { get; init; }

    public StatedRoles Stated { get; init; } = StatedRoles.None;
}
