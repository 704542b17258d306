using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Detection;

/// <summary>
/// The effect, standard error and statistic that belong to a p column, and what their first values say of it.
/// </summary>
internal sealed class TestColumns
{
    private readonly Roles roles;
    private readonly PColumn column;
    private readonly ColumnName name;

    /// <summary>Those that the user or the names give.</summary>
    private readonly TestStatistic[] named;
    private readonly Lazy<StatisticSample[]> samples;
    private readonly Lazy<TestStatistic?> searched;
    private readonly Lazy<TestStatistic?> ranking;

    public TestColumns(Roles roles, PColumn column)
    {
        this.roles = roles;
        this.column = column;
        int[] own = column.IndexesIn(roles.Table);
        name = roles.Names[own[0]];
        named =
        [
            .. Suggested()
                .Where(found => found.Columns.All(index => Table.Columns[index].HoldsNumbers && !own.Contains(index))),
        ];
        samples = new(() => StatisticSample.Of(Table, column, named));
        searched = new(() => IsStated ? null : StatisticSearch.For(roles, column, named));
        ranking = new(() =>
            Array.Find(Samples, sample => sample.Gives)?.Statistic
            ?? searched.Value
            ?? Array.Find(Samples, sample => sample.OrdersBySize)?.Statistic
        );
    }

    public StatisticSample[] Samples => samples.Value;

    /// <summary>Whether a statistic gives the same p-values as the column does on its scale.</summary>
    public bool IsConfirmed => Samples.Any(sample => sample.Gives);

    /// <summary>Whether the table has statistics for this test, and none puts the rows in the order of p.</summary>
    public bool IsContradicted =>
        Samples.Any(MustOrder) && !Samples.Any(sample => sample.Orders) && searched.Value is null;

    /// <summary>The statistic that ranks the rows as p does, also where p has underflowed; or null.</summary>
    public TestStatistic? Ranking => ranking.Value;

    /// <summary>The effect with its role, which need not have a standard error; or null.</summary>
    public (int Column, Role Role)? Effect =>
        roles.Stated.Has(ColumnRole.Effect) ? StatedEffect
        : (named.FirstOrDefault(found => found.Columns.Length == 2) ?? NamedEffect()) is { } effect
            ? (effect.Columns[0], effect.Role)
        : null;

    /// <summary>The effects and statistics, but not their standard errors.</summary>
    public IEnumerable<int> Outcomes =>
        named
            .Append(Ranking)
            .OfType<TestStatistic>()
            .Select(statistic => statistic.Columns[0])
            .Union(Effect is { } effect ? [effect.Column] : []);

    public IEnumerable<Assigned> Assigned =>
        new[] { ColumnRole.Effect, ColumnRole.Se, ColumnRole.Statistic }
            .Select(role => roles.Stated.In(Table, role))
            .OfType<Assigned>()
            .Concat(
                named
                    .Append(IsConfirmed ? null : searched.Value)
                    .OfType<TestStatistic>()
                    .OrderBy(found => found != Ranking)
                    .SelectMany(RolesOf)
            )
            .Concat(Effect is { } effect ? [new(ColumnRole.Effect, effect.Column, Detection.Assigned.ByName)] : [])
            .DistinctBy(assigned => assigned.Role)
            .OrderBy(assigned => assigned.Role);

    public Warning? Disagreement
    {
        get
        {
            if (!IsContradicted)
                return null;
            string statistics = string.Join(", nor with ", Samples.Select(sample => sample.Statistic.Describe(Table)));
            IEnumerable<string> options = Samples
                .Select(sample => sample.Statistic.Columns is [_] ? ColumnRole.Statistic : ColumnRole.Se)
                .Distinct()
                .Select(role => StatedRoles.Options(role, "none"));
            return new(
                Concern.StatisticDisagrees,
                $"{Table.File.Name}: {Wording.Quote(column.Name)} does not agree in order with {statistics}. Check "
                    + "that it is the right column, on the right scale, and that the header fits the rows. If the "
                    + $"statistic is of another test, give {string.Join(' ', options)}."
            );
        }
    }

    private Table Table => roles.Table;

    private bool IsStated =>
        roles.Stated.Roles.Any(role => role is ColumnRole.Effect or ColumnRole.Se or ColumnRole.Statistic);

    private (int Column, Role Role)? StatedEffect =>
        roles.Stated.In(Table, ColumnRole.Effect) is { Column: var index }
            ? (index, roles.Names[index].Role == Role.Ratio ? Role.Ratio : Role.Effect)
            : null;

    /// <summary>
    /// The table's only statistic, whatever its name says of its test, where that contradicts the column; or null.
    /// </summary>
    public TestStatistic? LoneContradiction() =>
        IsContradicted ? named[0]
        : named is []
        && !IsStated
        && NamedWith(Role.StandardError) is null
        && TestStatistic.All(roles.Names).Take(2).ToArray() is [_] lone
        && StatisticSample.Of(Table, column, lone) is [var sample]
        && MustOrder(sample)
        && !sample.Orders
        && searched.Value is null
            ? sample.Statistic
        : null;

    private IEnumerable<TestStatistic> Suggested()
    {
        TestStatistic[] byName = Array.FindAll(
            TestStatistic.For(name, roles.Names),
            found => !found.Columns.Any(roles.IsNamedAsTest)
        );
        if (!IsStated)
            return byName;
        int? Column(ColumnRole role, Func<int?> suggested) =>
            roles.Stated.Has(role) ? roles.Stated.In(Table, role)?.Column : suggested();
        TestStatistic? pair = Array.Find(byName, found => found.Columns.Length == 2);
        int? effect = Column(ColumnRole.Effect, () => (pair ?? NamedEffect())?.Columns[0]);
        int? error = Column(ColumnRole.Se, () => NamedWith(Role.StandardError));
        int? statistic = Column(ColumnRole.Statistic, () =>
            Array.Find(byName, found => found.Columns is [_])?.Columns[0]
        );
        List<TestStatistic> stated = [];
        if (statistic is { } index)
            stated.Add(
                new(roles.Names[index].Role is (Role.Z or Role.ChiSquare) and var role ? role : Role.Statistic, [index])
            );
        if ((effect, error) is ({ } first, { } second))
            stated.Add(new(roles.Names[first].Role == Role.Ratio ? Role.Ratio : Role.Effect, [first, second]));
        return stated;
    }

    private TestStatistic? NamedEffect() =>
        (NamedWith(Role.Effect) ?? NamedWith(Role.Ratio)) is { } index ? new(roles.Names[index].Role, [index])
        : RoleNames.First(RoleNames.OtherEffects, Table.Names) is { } effect && roles.Numeric.Contains(effect)
            ? new(Role.Effect, [effect])
        : RoleNames.First(RoleNames.OtherRatios, Table.Names) is { } ratio && roles.Numeric.Contains(ratio)
            ? new(Role.Ratio, [ratio])
        : null;

    private int? NamedWith(Role role) =>
        roles
            .Numeric.Where(index =>
                roles.Names[index].Role == role
                && (roles.Names[index].Test is "" || roles.Names[index].Test == name.Test)
                && !roles.IsNamedAsTest(index)
            )
            .OrderBy(index => roles.Names[index].Test != name.Test)
            .Cast<int?>()
            .FirstOrDefault();

    private IEnumerable<Assigned> RolesOf(TestStatistic statistic)
    {
        string what = statistic.Columns is [_] ? "it" : statistic.Describe(Table);
        string evidence = Array.Find(Samples, sample => sample.Statistic == statistic) switch
        {
            _ when !named.Contains(statistic) => $"{what} gives the p-values",
            null => Detection.Assigned.ByName,
            { Gives: true } => $"its name, and {what} gives the p-values",
            { Orders: true } => $"its name, and {what} puts the rows in the order of p",
            _ => $"its name, though {what} does not follow p",
        };
        ColumnRole[] parts = statistic.Columns is [_] ? [ColumnRole.Statistic] : [ColumnRole.Effect, ColumnRole.Se];
        return parts.Zip(statistic.Columns, (role, index) => new Assigned(role, index, evidence));
    }

    /// <summary>Beside P, BETA and SE, a column P_other need not follow those.</summary>
    private bool IsOfPlainP(TestStatistic statistic) =>
        !IsStated
        && roles.Names[statistic.Columns[0]].Test != name.Test
        && roles.Names.Any(other => other is { Role: Role.P, Test: "" });

    private bool MustOrder(StatisticSample sample) =>
        sample.IsComplete
        && !IsOfPlainP(sample.Statistic)
        // The z of a table of overlaps says in which direction a set has moved, and its p how large the overlap is.
        && !(sample.Statistic.Role == Role.Z && roles.Names.Any(other => other.Has(RoleNames.OfOverlap)))
        && sample.Statistic.Role switch
        {
            // One that is never negative may be Wilcoxon's W, which is extreme at both ends.
            Role.Statistic => sample.Z.Any(z => z < 0),

            // Whole numbers without a sign are rather a time called t.
            Role.Z => sample.Z.Any(z => z < 0 || z % 1 > 0),
            Role.ChiSquare => !Table.Has("df"),
            _ => true,
        };
}
