using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Detection;

/// <summary>The columns that could hold a table's p-values, and the refusals that offer them as options.</summary>
internal sealed class PCandidates(Roles roles, PColumnRequest request)
{
    private const int MostJudged = 300;
    private const int SmallestMatrix = 6;
    private readonly Table table = roles.Table;
    private readonly ScaleFinder scales = new(roles, request, _ => { });

    public int[] NamedLikeP => field ??= [.. roles.Numeric.Where(index => roles.Names[index].Role == Role.P)];

    /// <summary>
    /// Those of them whose values fit, without the checks of quality. The best or worst of several tests is one only
    /// where the table has no other.
    /// </summary>
    public int[] Tests =>
        field ??=
            Fitting([.. NamedLikeP.Where(index => roles.Names[index].Kind != TestKind.Quality)]) is var fitting
            && fitting.Where(index => roles.Names[index].Kind != TestKind.Extreme).ToArray() is [_, ..] whole
                ? whole
                : fitting;

    public PColumn AsPlain(int index) =>
        new(table.UniqueName(index), PValueScale.P, "") { Missing = new(request.Missing) };

    /// <summary>
    /// The columns whose first values could be p-values on the scale that their names suggest. A name that merely holds
    /// the letter P needs some values.
    /// </summary>
    public int[] Fitting(int[] columns)
    {
        if (columns is [])
            return [];
        using var sample = new TableSample(table, columns.Take(MostJudged));
        bool HasValuesOrName(int index) =>
            sample.Rows == 0
            || roles.Names[index].SpellsOutP
            || KnownColumns.Of(table.Names[index], table.Names) is not null
            || sample.Values(index) is not [];
        return
        [
            .. columns.Where(
                (index, place) => place >= MostJudged || (scales.CouldHoldP(sample, index) && HasValuesOrName(index))
            ),
        ];
    }

    /// <summary>The columns that could hold p-values under any name, and that fall as a statistic grows.</summary>
    public int[] Following(TestStatistic statistic) =>
        [
            .. Plausible()
                .Take(SmallestMatrix)
                .Where(index =>
                    StatisticSample.Of(table, AsPlain(index), [statistic]) is [{ Orders: true, Z.Length: >= 8 } sample]
                    && sample.Z.Any(z => z is < 0 or > 1)
                ),
        ];

    /// <summary>A coordinate is called z too. A statistic has both signs, once there are many.</summary>
    public bool CouldBeZ(int index)
    {
        using TableSample? sample = TableSample.Try(table, [index]);
        return !IsCoordinate(index)
            && (sample?.Values(index) is not { Length: >= 100 } values || values.Any(value => value < 0));
    }

    public Fault Several(IEnumerable<int> columns)
    {
        int[] all = [.. columns];
        IEnumerable<string> shown = all.Select(index =>
            table.Titles is [] ? table.Names[index] : table.NameToOffer(index)
        );
        return Fault.Usage(
            $"{table.File.Name}: {Wording.List(shown, MostJudged)} could each be the p-value. Choose one, or give "
                + $"several to adjust each as its own family: {Options(all.Take(MostJudged))}"
        );
    }

    public Fault Contradicted(int index, TestStatistic statistic) =>
        Fault.Usage(
            $"{table.File.Name}: only {Wording.Quote(table.Names[index])} is named like a p-value, but it does not "
                + $"follow the file's own {statistic.Describe(table)}, and so may be of another test. Choose one: "
                + string.Join(
                    "  ",
                    [.. Following(statistic).Select(other => Options([other])), .. Statistics(), Options([index])]
                )
        );

    public Fault NoneFound()
    {
        int[] plausible = Plausible();
        TestStatistic[] statistics = [.. TestStatistic.All(roles.Names).Take(4)];
        int[] given =
        [
            .. plausible.Take(SmallestMatrix).Where(index => StatisticSearch.For(roles, AsPlain(index)) is not null),
        ];
        int[] following = WithoutAdjusted(given is [] ? [.. statistics.SelectMany(Following).Distinct()] : given);
        int[] checks = Fitting([.. NamedLikeP.Where(index => roles.Names[index].Kind == TestKind.Quality)]);
        string advice =
            following is [_, ..] ? $"By the file's statistic, these could hold p-values: {Options(following)}"
            : MatrixPattern(plausible) is { } pattern
                ? $"If it is a matrix of p-values, give {Setting.PColumn.With(pattern)} {Setting.Pool}"
            : Statistics().ToArray() is [_, ..] named ? $"A test statistic can stand in: {string.Join("  ", named)}"
            : plausible is [_, ..] ? $"These could hold p-values: {Options(WithoutAdjusted(plausible))}"
            : checks is [_, ..] ? $"These are named like checks of quality, but could hold p-values: {Options(checks)}"
            : $"Name one with {Setting.PColumn} only if it holds them all the same, and give its {Setting.Scale}.";
        return Fault.Usage(
            $"{table.File.Name}: no column has both the name and the values of a p-value. {table.HowItWasRead} {advice}"
        );
    }

    private bool IsCoordinate(int index) => Table.SameName(table.Names[index], "z") && table.Has("x") && table.Has("y");

    private string Options(IEnumerable<int> columns) => Setting.PColumn.With(columns.Select(table.NameToOffer));

    /// <summary>
    /// Options for the columns that are named like a z, or like a chi-square on one degree of freedom.
    /// </summary>
    private IEnumerable<string> Statistics() =>
        from scale in new[] { StatisticScale.Z, StatisticScale.ChiSquare }
        where scale == StatisticScale.Z || !roles.Names.Any(name => name.Has("df dof"))
        from index in scale.PlacesIn(table.Names).Intersect(roles.Numeric).Take(SmallestMatrix)
        where !IsCoordinate(index)
        select $"{Options([index])} {Setting.Scale} {scale.Name()}";

    /// <summary>The columns that nothing in their names or first values rules out.</summary>
    private int[] Plausible()
    {
        int[] judged =
        [
            .. roles
                .Numeric.Where(index =>
                    roles.Names[index]
                        is { Role: Role.Unknown or Role.P or Role.Identifier, Kind: not TestKind.Quality } name
                    && !name.Has(RoleNames.Shares)
                    && ScaleFinder.ScalesOf(name.Text, null) is [PValueScale.P]
                )
                .Take(MostJudged),
        ];
        using TableSample? sample = TableSample.Try(table, judged);
        return sample is null
            ? []
            : Array.FindAll(judged, index => scales.CouldHoldP(sample, index) && SpreadLikeP(sample.Values(index)));
    }

    /// <summary>Leaves out each column that rises with another of them and lies above it.</summary>
    private int[] WithoutAdjusted(int[] columns)
    {
        using TableSample? sample = columns.Length > 4 * SmallestMatrix ? null : TableSample.Try(table, columns);
        bool IsAdjusted(int column, int p) =>
            sample!.Values(column).Sum() > sample.Values(p).Sum()
            && OwnAdjusted.AreNeverBelow(sample.Numbers(column), sample.Numbers(p))
            && OwnAdjusted.RiseWith(sample.Numbers(column), sample.Numbers(p));
        return sample is not { Rows: >= 5 }
            ? columns
            : Array.FindAll(columns, column => !columns.Any(p => IsAdjusted(column, p)));
    }

    /// <summary>Some of many p-values are small, and they do not stop just below a half, as frequencies do.</summary>
    private static bool SpreadLikeP(double[] values) =>
        values is [_, ..]
        && values.All(value => value is >= 0 and <= 1.001)
        && (values.Length < 3 || values.Distinct().Count() > 1)
        && (values.Length < 20 || values.Min() <= 0.2)
        && (values.Length < 30 || values.Max() is <= 0.4 or > 0.5);

    /// <summary>A pattern for many columns that matches no other numbers, or null.</summary>
    private string? MatrixPattern(int[] columns)
    {
        if (columns.Length < SmallestMatrix)
            return null;
        string[] names = [.. columns.Select(index => table.Names[index])];
        string start = names.Aggregate((common, name) => common[..common.AsSpan().CommonPrefixLength(name)]);
        IEnumerable<char> marks = names[0]
            .Where(mark => !char.IsLetterOrDigit(mark) && names.All(name => name.Contains(mark)));
        using TableSample? sample = TableSample.Try(table, roles.Numeric.Take(MostJudged));
        bool IsOtherNumbers(int index) =>
            sample!.Values(index).Any(value => value is < 0 or > 1.001)
            || (sample.Values(index) is [_, ..] && roles.Names[index].Has(RoleNames.Shares));
        return marks
            .Select(mark => $"*{mark}*")
            .Prepend($"{start}*")
            .OrderBy(pattern => pattern == "*")
            .FirstOrDefault(pattern =>
                sample is not null
                && !roles
                    .Numeric.Take(MostJudged)
                    .Any(index => ColumnPattern.Matches(pattern, table.Names[index]) && IsOtherNumbers(index))
            );
    }
}
