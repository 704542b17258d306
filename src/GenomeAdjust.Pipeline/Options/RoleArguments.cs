using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Options;

/// <summary>The options that settle which column has a role.</summary>
internal static class RoleArguments
{
    private const string NoColumn = "none";

    private static readonly Option Column = Option.Repeatable(
        Topic.Reading,
        Setting.Column.Name,
        "ROLE=NAME",
        "The column, or none, for effect, se, statistic, adjusted, id, chromosome or position; in the group table "
            + "for group, group-p, shape1, shape2, dof1 or dof2. [default: as 'inspect' shows]"
    );
    private static readonly Option Chromosome = Option.Value(
        Topic.Gwas,
        "--chromosome-column",
        "NAME",
        "The chromosome, for loci and plots. [default: detected]"
    );
    private static readonly Option Position = Option.Value(
        Topic.Gwas,
        "--position-column",
        "NAME",
        "The position, or ids such as chr1_13550_G_A. [default: detected]"
    );

    public static Option[] All => [Column, Chromosome, Position];

    public static StatedRoles Read(Arguments given)
    {
        Dictionary<ColumnRole, string?> columns = [];
        Dictionary<ColumnRole, string> namedBy = [];
        void State(ColumnRole role, string? name, string option)
        {
            if (!columns.TryAdd(role, name) && columns[role] != name)
                throw Fault.Usage($"Two columns are named for the role {StatedRoles.NameOf(role)}. Keep one.");
            namedBy[role] = option;
        }

        foreach ((ColumnRole role, string name) in given.Texts(Column).Select(Parse))
            State(role, name == NoColumn ? null : name, $"{Column} {StatedRoles.NameOf(role)}");
        if (given.Text(Chromosome) is { } chromosome)
            State(ColumnRole.Chromosome, chromosome, Chromosome.Name);
        if (given.Text(Position) is { } position)
            State(ColumnRole.Position, position, Position.Name);
        return new(columns, namedBy);
    }

    private static (ColumnRole Role, string Name) Parse(string text)
    {
        Dictionary<string, ColumnRole> roles = Enum.GetValues<ColumnRole>()
            .ToDictionary(StatedRoles.NameOf, StringComparer.OrdinalIgnoreCase);
        if (text.Split('=', 2) is not [var word, { Length: > 0 } name])
            throw Fault.Usage($"{Column} must be ROLE=NAME, such as effect=BETA, not {Wording.Quote(text)}.");
        return roles.TryGetValue(word, out ColumnRole role)
            ? (role, name)
            : throw Fault.Usage(
                $"{Column}: {Wording.Quote(word)} is no role.{Wording.Suggestion(word, roles.Keys)} The roles are "
                    + $"{string.Join(", ", roles.Keys)}; {Setting.PColumn} names the p column."
            );
    }
}
