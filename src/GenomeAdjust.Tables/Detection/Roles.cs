using System.Collections.Concurrent;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Detection.Rows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>
/// The one reading of a table: what each column is, and what shows it. Names suggest a role, the first rows decide,
/// and the user can settle it. Each answer is worked out when it is first asked for, on any thread.
/// </summary>
internal sealed class Roles(Table table, PColumnRequest request)
{
    /// <summary>A search by the data alone looks at so many columns.</summary>
    private const int MostSearched = 40;
    private const int FewestInMatrix = 10;

    private readonly ConcurrentDictionary<(string, PValueScale, StatisticScale?), Lazy<TestColumns>> tests = [];
    private readonly ConcurrentDictionary<bool, Lazy<PlaceColumns?>> places = [];
    private readonly ConcurrentDictionary<string, CombinedTest?> combined = [];
    private readonly ConcurrentDictionary<string, Steps?> steps = [];

    public Table Table => table;

    public StatedRoles Stated => request.Stated;

    /// <summary>For each column.</summary>
    public ColumnName[] Names =>
        field ??= [
            .. table.Names.Select((name, index) => new ColumnName(name, table.Titles.ElementAtOrDefault(index) ?? "")),
        ];

    /// <summary>The columns that can hold numbers.</summary>
    public int[] Numeric => field ??= [.. table.PlainColumns.Where(index => table.Columns[index].HoldsNumbers)];

    /// <summary>The columns that say what a row is: its variant, and its gene or other feature.</summary>
    public Assigned[] Ids => field ??= FindIds();

    /// <summary>What the labels in the first rows show of the kinds of rows.</summary>
    public RowLabels Labels => field ??= new(this);

    public PColumn[] ChoosePColumns(Action<Warning> warn) => new Detector(this, request, warn).Choose();

    /// <summary>Whether the user has named a column as a test. It is then no effect or statistic of another.</summary>
    public bool IsNamedAsTest(int index) =>
        request.Names.Any(name =>
            ColumnPattern.IsPattern(name, table.Names)
                ? ColumnPattern.Matches(name, table.Names[index])
                : Table.SameName(name, table.Names[index])
        );

    /// <summary>The effect, standard error and statistic of a p column's test.</summary>
    public TestColumns TestOf(PColumn column) =>
        tests.GetOrAdd((column.Name, column.Scale, column.Statistic), _ => new(() => new(this, column))).Value;

    /// <summary>Where the rows lie in the genome, or null. The name of a folder may give the chromosome.</summary>
    public PlaceColumns? Place(string? chromosomeOfFolder = null)
    {
        PlaceColumns? place = places
            .GetOrAdd(chromosomeOfFolder is not null, hasFolder => new(() => new PlaceFinder(this, hasFolder).Find()))
            .Value;
        return place is { Chromosome: null, AreIds: false } ? place with { InFolder = chromosomeOfFolder } : place;
    }

    /// <summary>
    /// The steps of a p column. The columns of a matrix have few values each, and are judged together.
    /// </summary>
    public Steps? StepsOf(PColumn column, PColumn[] all) =>
        column is not { Scale: PValueScale.P, Exponent: null, Statistic: null, Twin: null } ? null
        : all.Length >= FewestInMatrix ? steps.GetOrAdd("", _ => Steps.Of(table, all))
        : steps.GetOrAdd(column.Name, _ => Steps.Of(table, [column]));

    /// <summary>The kind of row that tests other rows together, or null.</summary>
    public CombinedTest? CombinedTest(PColumn column) =>
        combined.GetOrAdd(column.Name, _ => Rows.CombinedTest.Find(this, column));

    /// <summary>
    /// The log fold change that goes with a p column, or null. Unless that is the only one, their other words must
    /// agree.
    /// </summary>
    public int? FoldChangeOf(PColumn column, bool isOnly)
    {
        // R and pandas tell columns of one name apart by .1, .2 and so on.
        static (string, int) TestAndRepeat(ColumnName name) =>
            (name.Test, int.TryParse(Path.GetExtension(name.Text).TrimStart('.'), out int number) ? number : 0);

        if (Stated.Has(ColumnRole.Effect))
            return TestOf(column).Effect is (var effect, Role.Effect) ? effect : null;
        int[] found =
        [
            .. Numeric.Where(index =>
                Names[index].IsFoldChange && table.Names.Count(name => name == table.Names[index]) == 1
            ),
        ];
        return found
            .Cast<int?>()
            .FirstOrDefault(index => TestAndRepeat(Names[index!.Value]) == TestAndRepeat(new(column.Name)))
            ?? (found is [var only] && isOnly ? only : null);
    }

    /// <summary>The roles beside a p column, each with its evidence.</summary>
    public IEnumerable<Assigned> Beside(PColumn column) =>
        [.. TestOf(column).Assigned, .. column.Adjusted is { } adjusted ? [adjusted] : Array.Empty<Assigned>()];

    /// <summary>
    /// Whether a column tells a test's outcome: its p, its other forms, its statistic, an effect or an adjusted p.
    /// </summary>
    public bool IsOutcome(PColumn column, string name) =>
        TestOf(column)
            .Outcomes.Select(index => table.Names[index])
            .Concat([.. column.Columns, column.Twin?.Name, column.OwnAdjusted])
            .OfType<string>()
            .Any(outcome => Table.SameName(name, outcome))
        || new ColumnName(name) is { Role: Role.Effect or Role.Ratio or Role.AdjustedP, Test: "" };

    /// <summary>
    /// The columns for a search by the data alone: the nearest to a p column that hold numbers, and whose names leave
    /// one of some roles open. Text in a file that has types is no number.
    /// </summary>
    public int[] Near(PColumn column, params Role[] roles)
    {
        int[] own = column.IndexesIn(table);
        return
        [
            .. Numeric
                .Except(own)
                .Where(index => table.Columns[index] is not { IsTyped: true, Kind: Kind.Text or Kind.Binary })
                .Where(index => Names[index].Role == Role.Unknown || roles.Contains(Names[index].Role))
                .OrderBy(index => Math.Abs(index - own[0]))
                .Take(MostSearched)
                .Order(),
        ];
    }

    /// <summary>The roles of another input. One with the same columns is read as this one is.</summary>
    public Roles For(Table other) =>
        other.Whole == table || (other.Names.SequenceEqual(table.Names) && HasTypesOf(other) && table.ExpectedRows > 0)
            ? this
            : new(other.Whole, request);

    private bool HasTypesOf(Table other) =>
        other.Columns.Zip(table.Columns).All(pair => pair.First.Kind == pair.Second.Kind);

    private Assigned[] FindIds()
    {
        IEnumerable<Assigned> First(string names) =>
            RoleNames
                .Find(names, table.Names)
                .Where(index => table.Columns[index].Kind != Kind.Nested)
                .Take(1)
                .Select(index => new Assigned(ColumnRole.Id, index, Assigned.ByName));

        if (Stated.Has(ColumnRole.Id))
            return Stated.In(table, ColumnRole.Id) is { } stated ? [stated] : [];
        Assigned[] named = [.. First(RoleNames.Variants), .. First(RoleNames.Features)];
        return
            named is []
            && table.Columns is [{ Kind: Kind.Text }, _, ..]
            && Names[0].Role is Role.Unknown or Role.Identifier
            ? [new(ColumnRole.Id, 0, "its place at the start")]
            : named;
    }
}
