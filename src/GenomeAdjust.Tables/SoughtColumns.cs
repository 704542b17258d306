using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Text.Layouts;

namespace GenomeAdjust.Tables;

/// <summary>
/// The columns that a job will read. They tell a header from a title, and say whether two readings of a file would
/// give different results.
/// </summary>
internal sealed record SoughtColumns
{
    /// <summary>Null where the job tests no p column.</summary>
    public PColumnRequest? P { get; init; }

    /// <summary>The columns of numbers that the job tests, where they are no p-values.</summary>
    public IReadOnlyList<string> Numbers { get; init; } = [];

    /// <summary>The other columns that the options name.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    /// <summary>Where the columns that would be tested stand in a header.</summary>
    public int[] Tested(string[] names) =>
        P switch
        {
            null => Places(Numbers, names),
            { Names: [_, ..] } => [.. Places(P.Names, names).Union(Matched(P.Names, names)).Order()],
            { Statistic: { } statistic } => statistic.PlacesIn(names),
            _ when KnownColumns.Ranked(names) is [var best, ..] => [.. best.Select(candidate => candidate.Index)],
            _ when Enumerable.Range(0, names.Length).Where(place => IsLikeP(names[place])).ToArray() is [_, ..] likeP =>
                likeP,
            _ => LoneZ(names),
        };

    public int[] OtherPlaces(string[] names) => Places(Others, names);

    /// <summary>Whether a tested column holds numbers of any sign and size.</summary>
    public bool IsAnyNumber(string name) =>
        P is null or { Statistic: not null } || (P.Scale is null && StatisticScales.OfColumn(name) == StatisticScale.Z);

    /// <summary>The scale of a tested column, or null where its name leaves that open.</summary>
    public PValueScale? ScaleOf(string name, string[] names)
    {
        KnownColumn? known = KnownColumns.Of(name, names);
        return P is null || IsAnyNumber(name) || (P.Exponent ?? known?.Exponent) is not null
            ? null
            : P.Scale ?? (ScaleFinder.ScalesOf(name, known) is [var only] ? only : null);
    }

    /// <summary>
    /// Under the wrong separator, a piece of a row that holds the allele P would pass for such a name.
    /// </summary>
    private static bool IsLikeP(string name) =>
        ColumnName.IsLikeP(name)
        && !name.Contains('\t', StringComparison.Ordinal)
        && name.Split(' ', ',', ';', '|').Count(SampleLine.IsNumber) < 2;

    /// <summary>A lone Z among numbers is rather a value, such as a bird's chromosome, than a name.</summary>
    private static int[] LoneZ(string[] names) =>
        StatisticScale.Z.PlacesIn(names) is [_] only && !names.Any(SampleLine.IsNumber) ? only : [];

    private static IEnumerable<int> Matched(IReadOnlyList<string> sought, string[] names) =>
        from pattern in sought
        where ColumnPattern.IsPattern(pattern, names)
        from place in Enumerable.Range(0, names.Length)
        where
            ColumnPattern.Matches(pattern, names[place]) && new ColumnName(names[place]) is { Role: not Role.AdjustedP }
        select place;

    private static int[] Places(IReadOnlyList<string> sought, string[] names) =>
        [.. Enumerable.Range(0, names.Length).Where(place => sought.Any(name => Table.SameName(name, names[place])))];
}
