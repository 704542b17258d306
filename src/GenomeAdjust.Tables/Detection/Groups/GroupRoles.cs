using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Detection.Groups;

/// <summary>
/// The roles in a table with a row for each gene, as tensorQTL, FastQTL, QTLtools and the eQTL Catalogue write it.
/// </summary>
internal sealed class GroupRoles
{
    private const string ByFit = "the beta distribution at the nominal p gives the groups' p-values";
    private readonly Table table;
    private readonly StatedRoles stated;
    private readonly BetaEvidence evidence;

    /// <param name="roles">The table, with what the user has stated of it.</param>
    /// <param name="hasEffectiveTests">Whether the job computes the groups' p-values from the rows by those.</param>
    public GroupRoles(Roles roles, bool hasEffectiveTests = false)
    {
        (table, stated, evidence) = (roles.Table, roles.Stated, new(roles));
        Names = (table.Names[0] == "V1" ? HeaderlessLayouts.Of(table, evidence) : null) ?? table.Names;
        if (hasEffectiveTests && !stated.Has(ColumnRole.GroupP))
            return;
        int? Shape(ColumnRole role, string names) => stated.Has(role) ? Stated(role) : RoleNames.First(names, Names);
        (int? first, int? second) = (
            Shape(ColumnRole.Shape1, RoleNames.FirstShapes),
            Shape(ColumnRole.Shape2, RoleNames.SecondShapes)
        );
        Fit = FitColumns.Of(first, second, Shape(ColumnRole.Dof1, "dof1"), Shape(ColumnRole.Dof2, "dof2"));
        P = stated.Has(ColumnRole.GroupP) ? Stated(ColumnRole.GroupP) : NamedP();
        bool statesFit = stated.Roles.Any(role => role >= ColumnRole.Shape1);
        bool isFitted =
            P is { } p
            && (p == RoleNames.First(RoleNames.FittedP, Names) || (stated.Has(ColumnRole.GroupP) && statesFit));

        if (!IsGivenByFit && !stated.IsNone(ColumnRole.GroupP) && Shown(statesFit) is var (fit, given))
        {
            if (isFitted && given != P && !stated.Has(ColumnRole.GroupP))
                throw OtherColumn(P!.Value, given);
            if (given == P || !stated.Has(ColumnRole.GroupP))
                (Fit, P) = (fit, given);
        }
        if (!isFitted && !IsGivenByFit)
            Fit = null;
        UnusedShape = Fit is null && !statesFit ? first ?? second : null;
    }

    /// <summary>Those of its columns, also where it has no header.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The column of the groups' own p-values.</summary>
    public int? P { get; }

    /// <summary>The beta distributions that gave those.</summary>
    public FitColumns? Fit { get; }

    /// <summary>A column with a beta shape, where the table lacks the rest of a fit.</summary>
    public int? UnusedShape { get; }

    /// <summary>The column that the user names the groups by, or else the first that a known tool does.</summary>
    public int? Group =>
        stated.Has(ColumnRole.Group)
            ? Stated(ColumnRole.Group)
            : RoleNames.Find(RoleNames.Groups, Names).Order().Cast<int?>().FirstOrDefault();

    /// <summary>Where phenotypes were permuted in groups, the column of those.</summary>
    public int? GroupOfPhenotypes => RoleNames.First(RoleNames.GroupsOfPhenotypes, Names);

    public Warning? Disagreement =>
        (Fit, P) is ({ } fit, { } p)
        && Names.Any(name => new ColumnName(name).Has("nominal nom npval"))
        && evidence.Misfit(fit, p) is > BetaEvidence.Roughly and < double.PositiveInfinity
            ? new(
                Concern.ShapesDisagree,
                $"{table.File.Name}: the beta distributions of "
                    + $"{Wording.List([Names[fit.Shape1], Names[fit.Shape2]])} do "
                    + $"not give {Wording.Quote(Names[p])} at the nominal p. Check that the header fits the rows. "
                    + $"{StatedRoles.Options(ColumnRole.Shape1, "none")} -m bonferroni decides the rows without them."
            )
            : null;

    public IEnumerable<Assigned> Assigned =>
        from found in new (ColumnRole Role, int? Column)[] { (ColumnRole.Group, Group), (ColumnRole.GroupP, P) }.Concat(
            (Fit?.Columns ?? []).Select((column, place) => (Role: ColumnRole.Shape1 + place, Column: (int?)column))
        )
        where found.Column is not null
        select new Assigned(
            found.Role,
            found.Column!.Value,
            stated.Has(found.Role) ? $"given by {Setting.Column}"
                : found.Role != ColumnRole.Group && IsGivenByFit ? ByFit
                : ReferenceEquals(Names, table.Names) ? Detection.Assigned.ByName
                : $"its place, which the tool's manual calls {Names[found.Column.Value]}"
        );

    private bool IsGivenByFit => (Fit, P) is ({ } fit, { } p) && evidence.Misfit(fit, p) <= BetaEvidence.Closely;

    /// <summary>By the table's own name for it, or without a header by that of the tool's manual.</summary>
    public int? Find(string name) =>
        ReferenceEquals(Names, table.Names) ? table.Find(name)
        : Names.ToList().IndexOf(name) is >= 0 and var at ? at
        : null;

    private int? Stated(ColumnRole role) =>
        stated.NameFor(role) is { } name ? Find(name) ?? stated.In(table, role)!.Column : null;

    /// <summary>The fit and the p-value that the data shows, or null.</summary>
    private (FitColumns Fit, int P)? Shown(bool statesFit) =>
        Fit is { } fit && evidence.GivenBy(fit) is { } given ? (fit, given)
        : statesFit ? null
        : evidence.Search();

    /// <summary>A plain name beside a variant is that of the lead variant's nominal p-value, and never taken.</summary>
    private int? NamedP() =>
        RoleNames.First($"{RoleNames.FittedP} {RoleNames.OtherGroupP}", Names)
        ?? (
            Names.Any(name => new ColumnName(name).Has($"{RoleNames.OfVariant} lead top best"))
                ? null
                : RoleNames.First(RoleNames.PlainP, Names)
        );

    private Fault OtherColumn(int named, int given) =>
        Fault.Usage(
            $"{table.File.Name}: {Wording.Quote(Names[named])} is named like the groups' p-value, but their beta "
                + $"distributions give {Wording.Quote(Names[given])}. Choose one: "
                + StatedRoles.Options(ColumnRole.GroupP, table.NameToOffer(given), table.NameToOffer(named))
        );
}
