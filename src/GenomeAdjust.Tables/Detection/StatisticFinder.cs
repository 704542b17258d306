using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>Finds the column of a test statistic, for a table such as LDSC's that holds no p-values.</summary>
internal sealed class StatisticFinder(Roles roles, PColumnRequest request, Action<Warning> warn)
{
    private readonly Table table = roles.Table;

    /// <summary>The only column that is named for the statistic that the user has stated.</summary>
    public PColumn Stated(StatisticScale scale) =>
        Candidates(scale) switch
        {
            [var only] => For(only, scale, $"the only column that is named for {Setting.Scale} {scale.Name()}"),
            [] => throw Fault.Usage(
                $"{table.File.Name}: no column is named for {Setting.Scale} {scale.Name()}. Name one with "
                    + $"{Setting.PColumn}. {table.HowItWasRead}"
            ),
            var several => throw Fault.Usage(
                $"{table.File.Name}: several columns are named for {Setting.Scale} {scale.Name()}. Choose among them: "
                    + Setting.PColumn.With(several.Select(table.UniqueName))
            ),
        };

    /// <summary>The index of a table's only z, or null.</summary>
    public int? LoneZ =>
        request is { Scale: null, Exponent: null } && Candidates(StatisticScale.Z) is [var only] ? only : null;

    /// <summary>Null unless a column that the user names is a z by its name, and could not hold p-values.</summary>
    public PColumn? NamedZ(int index, string reason) =>
        request is { Scale: null, Exponent: null }
        && StatisticScales.OfColumn(table.Names[index]) == StatisticScale.Z
        && !AreProbabilities(index)
            ? For(index, StatisticScale.Z, $"{reason}; it is named and valued like a z")
            : null;

    public PColumn For(int index, StatisticScale scale, string reason)
    {
        string name = Wording.Quote(table.Names[index]);
        if (ColumnName.IsLikeP(table.Names[index]) && AreProbabilities(index))
            throw Fault.Usage(
                $"{name} is named and valued like a p-value, so it cannot be on {Setting.Scale} {scale.Name()}."
            );
        if (StatisticScales.OfColumn(table.Names[index]) is { } named && named != scale.AsNamed())
            warn(
                new(
                    Concern.StatisticKind,
                    $"{name} is read on the scale {scale.Name()}, but its name suggests {named.Name()}."
                )
            );
        else if (
            new ColumnName(table.Names[index]) is { Role: Role.Z } words
            && words.Has("t tstat tvalue tstatistic tscore")
        )
            warn(
                new(
                    Concern.StatisticKind,
                    $"{name} is named like a t. Read as a z, its p-values are too small unless the sample is large."
                )
            );
        if (scale == StatisticScale.ChiSquare && HasOtherDegreesOfFreedom())
            warn(
                new(
                    Concern.StatisticKind,
                    $"{name} is read as a chi-square with 1 degree of freedom, but the column 'df' holds other "
                        + "numbers. The p-values of those rows are too small."
                )
            );
        if (OtherSides(index, scale) is { } sides)
            warn(sides);
        return new PColumn(table.UniqueName(index), PValueScale.P, reason)
        {
            Statistic = scale,
            Missing = new MissingValues(request.Missing),
        };
    }

    /// <summary>A warning where a p column of the table shows that its writer tested other sides of the z.</summary>
    private Warning? OtherSides(int index, StatisticScale scale)
    {
        const int MostCompared = 8;
        TestStatistic[] z = [new(Role.Z, [index])];
        IEnumerable<int> pColumns = roles.Numeric.Where(other => roles.Names[other].Role == Role.P && other != index);
        foreach (int other in scale == StatisticScale.ChiSquare ? [] : pColumns.Take(MostCompared))
        {
            if (StatisticSample.Of(table, new(table.UniqueName(other), PValueScale.P, ""), z) is not [var sample])
                continue;
            bool Fits(Func<double, double> key) =>
                Agree(
                    Array.ConvertAll(sample.Z, value => double.IsFinite(value) ? key(value) : double.NaN),
                    sample.Keys
                );
            if (Fits(value => scale.ToKey(value)))
                return null;
            (string Sides, string Option)? shown =
                Fits(value => StatisticScale.Z.ToKey(value)) ? ("both sides", $"{Setting.Scale} z or ")
                : Fits(value => StatisticScale.UpperZ.ToKey(value))
                    ? ("the upper side alone", $"{Setting.Scale} z-upper or ")
                : Fits(value => StatisticScale.UpperZ.ToKey(-value)) ? ("the lower side alone", "")
                : null;
            if (shown is var (sides, option))
                return new(
                    Concern.OneSided,
                    $"{Wording.Quote(table.Names[index])} is read on the scale {scale.Name()}, but the file's own "
                        + $"{Wording.Quote(table.Names[other])} tests {sides}. To follow it, give {option}"
                        + $"{Setting.PColumn.With(table.UniqueName(other))} {Setting.Scale} p."
                );
        }
        return null;
    }

    /// <summary>One side and both differ by a factor of 2, so this allows much less than that.</summary>
    private static bool Agree(double[] keys, double[] others)
    {
        double[] distances =
        [
            .. keys.Zip(others, (key, other) => Math.Abs(Key.ToLog10(key) - Key.ToLog10(other))).Where(double.IsFinite),
        ];
        return distances is [_, _, _, ..] && distances.Count(distance => distance < 0.1) >= 0.8 * distances.Length;
    }

    private int[] Candidates(StatisticScale scale) =>
        [.. scale.PlacesIn(table.Names).Where(index => table.Columns[index].HoldsNumbers)];

    private bool AreProbabilities(int index)
    {
        var missing = new MissingValues(request.Missing);
        using var sample = new TableSample(table, index);
        return sample
            .Values(index)
            .All(value => value is >= 0 and <= 1 + Scales.RoundingSlack || missing.IsNumber(value));
    }

    private bool HasOtherDegreesOfFreedom()
    {
        if (
            table
                .Columns.Index()
                .Where(column => Table.SameName(column.Item.Name, "df") && column.Item.HoldsNumbers)
                .ToArray()
            is not [var df]
        )
            return false;
        using var sample = new TableSample(table, df.Index);
        return sample.Values(df.Index).Any(value => value != 1);
    }
}
