using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Detection;

/// <summary>What a table's own statistics show of the base of a logarithm of p.</summary>
internal static class LogarithmBase
{
    private static readonly Unit[] Units =
    [
        new("logarithms to base 10", 1, PValueScale.NegativeLog10, PValueScale.Log10),
        new("natural logarithms", Math.Log(10), PValueScale.Ln),
        new("logarithms to base 2", Math.Log2(10)),
        new("phred scores", 10, PValueScale.Phred),
    ];

    public static IEnumerable<PValueScale> Scales => Units.SelectMany(unit => unit.Scales);

    /// <summary>How much a value on the scale changes for a factor of 10 in p.</summary>
    public static double PerLog10(PValueScale scale) => Units.First(unit => unit.Scales.Contains(scale)).PerLog10;

    /// <summary>The column on the scale on which a statistic gives its values, or null.</summary>
    public static PColumn? Shown(Roles roles, PColumn column) =>
        Scales
            .Select(scale => column with { Scale = scale })
            .FirstOrDefault(scaled =>
                roles.TestOf(scaled).Samples.Any(sample => TestStatistic.GivesPowers(sample.Z, sample.Keys, 1))
            );

    /// <summary>
    /// What is wrong where a statistic shows that a logarithm has another base or factor than its scale, or else null.
    /// </summary>
    public static string? Problem(Roles roles, PColumn column) =>
        column.Scale == PValueScale.P || roles.TestOf(column).IsConfirmed
            ? null
            : (
                from sample in roles.TestOf(column).Samples
                from unit in Units
                where TestStatistic.GivesPowers(sample.Z, sample.Keys, unit.PerLog10 / PerLog10(column.Scale))
                select $"by {sample.Statistic.Describe(roles.Table)}, it holds {unit.Name}, and is not on the scale "
                    + $"{column.ScaleName}. Give the right {Setting.Scale}: neglog10, log10, ln or phred. "
                    + "Any other must be converted first."
            ).FirstOrDefault();

    private sealed record Unit(string Name, double PerLog10, params PValueScale[] Scales);
}
