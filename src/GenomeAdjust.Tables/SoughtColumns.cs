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
            { Names: [_, ..] } => Places(P.Names, names),
            _ when KnownColumns.Ranked(names) is [var best, ..] => [.. best.Select(candidate => candidate.Index)],
            _ => [.. Enumerable.Range(0, names.Length).Where(place => IsLikeP(names[place]))],
        };

    public int[] OtherPlaces(string[] names) => Places(Others, names);

    /// <summary>The scale of a tested column, or null where its name leaves that open.</summary>
    public PValueScale? ScaleOf(string name, string[] names)
    {
        KnownColumn? known = KnownColumns.Of(name, names);
        return P is null || (P.Exponent ?? known?.Exponent) is not null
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

    private static int[] Places(IReadOnlyList<string> sought, string[] names) =>
        [.. Enumerable.Range(0, names.Length).Where(place => sought.Any(name => Table.SameName(name, names[place])))];
}
