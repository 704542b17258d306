using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Detection;

/// <summary>A role that the user can give to a column. Those from Group on are of the group table.</summary>
internal enum ColumnRole
{
    Effect,
    Se,
    Statistic,
    Adjusted,
    Id,
    Chromosome,
    Position,
    Group,
    GroupP,
    Shape1,
    Shape2,
    Dof1,
    Dof2,
}

/// <summary>The column that has a role in a table, and what shows it.</summary>
internal sealed record Assigned(ColumnRole Role, int Column, string Evidence)
{
    public const string ByName = "its name";
}

/// <summary>The roles that the user has settled: each with its column, or with null for none.</summary>
/// <param name="columns">Their names.</param>
/// <param name="namedBy">What each was given with, for messages.</param>
internal sealed class StatedRoles(Dictionary<ColumnRole, string?> columns, Dictionary<ColumnRole, string> namedBy)
{
    public static StatedRoles None { get; } = new([], []);

    public IEnumerable<ColumnRole> Roles => columns.Keys;

    public static string NameOf(ColumnRole role) =>
        role == ColumnRole.GroupP ? "group-p" : role.ToString().ToLowerInvariant();

    /// <summary>The options that give a role to each of some columns, ready to paste.</summary>
    public static string Options(ColumnRole role, params IEnumerable<string> names) =>
        Setting.Column.With(names.Select(name => $"{NameOf(role)}={name}"));

    /// <summary>The columns that are named for the inputs, and not for a group table.</summary>
    public IEnumerable<ColumnRole> OfInputs => Roles.Where(role => role < ColumnRole.Group);

    /// <summary>Those whose columns a table has.</summary>
    public StatedRoles Within(Table table) =>
        new(columns.Where(role => role.Value is null || table.Has(role.Value)).ToDictionary(), namedBy);

    public bool Has(ColumnRole role) => columns.ContainsKey(role);

    public bool IsNone(ColumnRole role) => Has(role) && NameFor(role) is null;

    public string? NameFor(ColumnRole role) => columns.GetValueOrDefault(role);

    /// <summary>
    /// Null where the role is not stated, or stated to have no column. Throws where the table lacks it.
    /// </summary>
    public Assigned? In(Table table, ColumnRole role)
    {
        if (NameFor(role) is not { } name)
            return null;
        string option = namedBy[role];
        bool isLabel = role is ColumnRole.Id or ColumnRole.Chromosome or ColumnRole.Group;
        return new(
            role,
            isLabel ? table.Require(name, option) : table.RequireNumbers(name, option),
            $"given by {option}"
        );
    }
}
