using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tables.Detection;

/// <summary>A test statistic that a table holds in place of p-values.</summary>
internal enum StatisticScale
{
    /// <summary>A standard normal z, tested on both sides.</summary>
    Z,

    /// <summary>A standard normal z, of which only large ones are significant.</summary>
    UpperZ,

    /// <summary>A chi-square with one degree of freedom.</summary>
    ChiSquare,
}

internal static class StatisticScales
{
    public static string Name(this StatisticScale scale) =>
        scale switch
        {
            StatisticScale.Z => "z",
            StatisticScale.UpperZ => "z-upper",
            _ => "chisq",
        };

    /// <summary>The name of a column does not say which sides of a z are tested.</summary>
    public static StatisticScale AsNamed(this StatisticScale scale) =>
        scale == StatisticScale.UpperZ ? StatisticScale.Z : scale;

    /// <summary>The key of a statistic's p-value. One tail of a z is half of both, or 1 less that half.</summary>
    public static double ToKey(this StatisticScale scale, double value) =>
        scale switch
        {
            StatisticScale.Z => ChiSquare.ZToKey(value),
            StatisticScale.UpperZ when value >= 0 => Key.Over(ChiSquare.ZToKey(value), 2),
            StatisticScale.UpperZ => 1 - Key.ToP(ChiSquare.ZToKey(value)) / 2,
            _ => ChiSquare.ToKey(value),
        };

    /// <summary>The statistic that a column is named for. A t has the role of a z, but heavier tails.</summary>
    public static StatisticScale? OfColumn(string column) =>
        new ColumnName(column) switch
        {
            { Role: Role.ChiSquare, Kind: not TestKind.Quality } => StatisticScale.ChiSquare,
            { Role: Role.Z, Kind: not TestKind.Quality } name
                when name.Has("z zscore zstat zvalue") && !name.Has("t") => StatisticScale.Z,
            { Words: ["z", ..], Role: not (Role.P or Role.AdjustedP), Kind: not TestKind.Quality } => StatisticScale.Z,
            _ => null,
        };

    /// <summary>Where the columns that are named for a statistic stand in a header.</summary>
    public static int[] PlacesIn(this StatisticScale scale, IReadOnlyList<string> names) =>
        [
            .. Enumerable
                .Range(0, names.Count)
                .Where(place => names[place].AsSpan().ContainsAny("zZcC") && OfColumn(names[place]) == scale.AsNamed()),
        ];

    /// <summary>
    /// Turns statistics into keys in place, up to an infinite one or a negative chi-square. Returns its index, or -1.
    /// </summary>
    public static int ToKeys(this StatisticScale scale, Span<double> values)
    {
        for (int row = 0; row < values.Length; row++)
        {
            double value = values[row];
            if (double.IsInfinity(value) || (value < 0 && scale == StatisticScale.ChiSquare))
                return row;
            if (!double.IsNaN(value))
                values[row] = scale.ToKey(value);
        }
        return -1;
    }
}
