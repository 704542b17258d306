using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Detection;

namespace GenomeAdjust.Tables.Text.Layouts;

/// <summary>Says which names of a header could stand over which fields of the rows.</summary>
internal sealed class Evidence
{
    /// <summary>A header that is further off than this is not searched for other readings.</summary>
    public const int MostDamage = 64;

    private readonly string[] names;
    private readonly SampleLine[] rows;
    private readonly ReadSettings settings;
    private readonly int width;
    private readonly Role[] roles;
    private readonly FieldProfile?[] fields;
    private readonly Dictionary<(int Name, int Field), bool> suited = [];

    public Evidence(string[] names, SampleLine[] rows, int width, ReadSettings settings)
    {
        this.names = names;
        this.rows = rows;
        this.width = width;
        this.settings = settings;
        fields = new FieldProfile?[width];
        roles = [.. names.Select(RoleOf)];
        Tested = settings.Sought.Tested(names);
    }

    /// <summary>The places in the header of the columns that the job would test.</summary>
    public int[] Tested { get; }

    public FieldProfile this[int field] =>
        fields[field] ??= new FieldProfile([.. rows.Select(row => row.Values[field])], settings.Missing);

    /// <summary>The names that contradict the values when the first name stands over a certain field.</summary>
    public string[] Misfits(int firstField) =>
        [
            .. Placed(firstField)
                .Where(name => !(names.Length == width ? Suits(name, name) : Allows(name, name + firstField)))
                .Concat(Tested.Any(name => name + firstField < width && Suits(name, name + firstField)) ? [] : Tested)
                .Distinct()
                .Select(name => names[name]),
        ];

    /// <summary>How many names have a meaning that the values bear out.</summary>
    public int Support(int firstField) =>
        Placed(firstField).Count(name => roles[name] != Role.Unknown && Suits(name, name + firstField));

    /// <summary>Whether other columns bear out the p-values, which they do for no wrong reading by chance.</summary>
    public bool IsProved(int firstField) =>
        Tested is [var p]
        && p + firstField < width
        && (StatisticsGive(p, firstField) || OnlyItIsAdjusted(p, firstField));

    /// <summary>
    /// The fields that a name could stand over if the header lacked names, or had too many, in any places.
    /// </summary>
    /// <param name="name">Its place in the header.</param>
    /// <param name="usedFields">The fields of a row, without the empty ones at its end.</param>
    public IEnumerable<int> PossibleFields(int name, int usedFields)
    {
        int surplus = usedFields - names.Length;
        return Enumerable
            .Range(name + Math.Min(0, surplus), Math.Abs(surplus) + 1)
            .Where(field =>
                field >= 0
                && field < usedFields
                && Suits(name, field)
                && CanMatch(0..name, 0..field)
                && CanMatch((name + 1)..names.Length, (field + 1)..usedFields)
            );
    }

    /// <summary>
    /// Further words can change a name's meaning, as in gene_length, so only a bare name sets a rule. The first name
    /// is an exception: over row names, "mean_A" gives itself away.
    /// </summary>
    private static Role RoleOf(string text, int place) =>
        new ColumnName(text) switch
        {
            { Role: Role.P or Role.AdjustedP } name when name.Has("log log10 ln phred") => Role.Unknown,
            { Test: "" } name => name.Role,
            { Role: Role.Effect or Role.Measure or Role.Statistic } when place == 0 => Role.Measure,
            _ => Role.Unknown,
        };

    private bool StatisticsGive(int p, int firstField) =>
        TestStatistic
            .For(new(names[p]), [.. names.Select(name => new ColumnName(name))])
            .Where(statistic => statistic.Columns.All(name => name + firstField < width))
            .Any(statistic =>
                TestStatistic.Gives(statistic.Z(name => this[name + firstField].Numbers), Keys(p, p + firstField))
            );

    /// <summary>
    /// Whether the file's adjusted values follow this field in order, and could follow no other that may be p.
    /// </summary>
    private bool OnlyItIsAdjusted(int p, int firstField)
    {
        int adjusted = Array.IndexOf(roles, Role.AdjustedP);
        if (adjusted < 0 || width != names.Length + 1 || settings.Sought.ScaleOf(names[p], names) != PValueScale.P)
            return false;
        FieldProfile own = this[p + firstField];
        int rival = p + 1 - firstField;
        return this[adjusted + firstField].IsAdjustmentOf(own)
            && new[] { adjusted, adjusted + 1 }.All(field =>
                field == rival || this[rival].Disorder(this[field]) > 0.25
            );
    }

    private IEnumerable<int> Placed(int firstField) => Enumerable.Range(0, Math.Min(names.Length, width - firstField));

    private bool Suits(int name, int field)
    {
        if (roles[name] == Role.Unknown && !Tested.Contains(name))
            return true;
        if (!suited.TryGetValue((name, field), out bool suits))
            suited[(name, field)] = suits = Tested.Contains(name)
                ? CouldBeTested(name, this[field])
                : this[field].Suits(roles[name]);
        return suits;
    }

    /// <summary>A name that suits none of the fields within its reach means something else in this file.</summary>
    private bool Allows(int name, int field)
    {
        int reach = Math.Clamp(width - names.Length, -MostDamage, MostDamage);
        return Suits(name, field)
            || !Enumerable
                .Range(name + Math.Min(0, reach), Math.Abs(reach) + 1)
                .Any(other => other >= 0 && other < width && Suits(name, other));
    }

    private bool CouldBeTested(int name, FieldProfile field) =>
        (names.Length == width || !field.IsEmpty)
        && (
            settings.Sought.IsAnyNumber(names[name]) ? field.HoldsNumbers
            : settings.Sought.ScaleOf(names[name], names) == PValueScale.P ? field.HoldsProbabilities
            : field.HasOneSign
        );

    /// <summary>Whether the fewer of the two can each be given a partner among the others, in order.</summary>
    private bool CanMatch(Range someNames, Range someFields)
    {
        int name = someNames.Start.Value;
        int field = someFields.Start.Value;
        bool namesAreFewer = names.Length < width;
        while (name < someNames.End.Value && field < someFields.End.Value)
        {
            bool isPair = Allows(name, field);
            name += isPair || !namesAreFewer ? 1 : 0;
            field += isPair || namesAreFewer ? 1 : 0;
        }
        return namesAreFewer ? name == someNames.End.Value : field == someFields.End.Value;
    }

    private double[] Keys(int name, int field) =>
        settings.Sought.ScaleOf(names[name], names) == PValueScale.P
            ? [.. this[field].Numbers.Select(Key.FromP)]
            : [.. this[field].Numbers.Select(log => Key.FromLog10(-Math.Abs(log)))];
}
