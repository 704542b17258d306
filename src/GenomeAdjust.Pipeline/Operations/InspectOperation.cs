using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Detection.Groups;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Operations;

/// <summary>What is known of a table, or of one of its p columns.</summary>
/// <param name="Facts">Each under its heading.</param>
/// <param name="FirstValues">For a p column: the number of a row, its value, and how that is read.</param>
internal sealed record InspectedPart(OrderedDictionary<string, string> Facts, string[][]? FirstValues = null);

/// <summary>Says what would be read from the first input, and why.</summary>
internal static class InspectOperation
{
    private const int ShownRows = 5;
    private const int ShownColumns = 200;

    public static Option[] Options => ReadingArguments.All;

    /// <summary>The table's part comes before any fault in its p columns is thrown.</summary>
    public static IEnumerable<InspectedPart> Run(Arguments given, JobContext context)
    {
        JobArguments.RequireInputs(given);
        JobOptions options = JobArguments.ReadWithoutOutput(given);
        var warnings = new Warnings(context.Log);
        using InputSet inputs = InputSet.Find(options.Inputs, options.Reading.Storage);
        inputs.Warnings.ForEach(warnings.Add);
        Input first = inputs.Files[0];
        Table table = Table.Open(first.File, options.ReadSettings() with { Warn = warnings.Add });
        string others = inputs.Files.Count > 1 ? $", the first of {inputs.Files.Count:N0}" : "";
        IEnumerable<string> names = table.Columns.Take(ShownColumns).Select(Describe);
        OrderedDictionary<string, string> facts = new()
        {
            ["File"] = Wording.Printable(first.File.Name) + others,
            ["Format"] = table.Description,
            ["Columns"] = string.Join(", ", names) + (table.Columns.Count > ShownColumns ? ", ..." : ""),
        };
        if (first.FolderKeys.Any())
            facts["Partition"] = Wording.List(first.FolderKeys.Select(key => $"{key.Name}={key.Value}"));
        yield return new(facts);

        var roles = new Roles(table, options.PColumns);
        PlaceColumns? place = roles.Place(first.Chromosome(roles.Stated));
        if (Describe([.. roles.Ids, .. place?.Assigned ?? []], table) is { Count: > 0 } ofRows)
        {
            if (place?.Doubt is { } doubt)
                ofRows["Doubt"] = doubt;
            yield return new(ofRows);
        }
        if (
            new GroupRoles(roles) is var groups
            && (groups.Fit is not null || roles.Stated.Roles.Except(roles.Stated.OfInputs).Any())
        )
            yield return new(Describe(groups.Assigned, table));

        foreach (PColumn column in roles.ChoosePColumns(warnings.Add))
        {
            facts = new()
            {
                ["p column"] = string.Join(" with ", column.Columns.Select(Wording.Printable)),
                ["Scale"] = column.ScaleName,
                ["Reason"] = column.Reason,
            };
            foreach ((string role, string found) in Describe(roles.Beside(column), table))
                facts[role] = found;
            if (column.OtherTests is [_, ..])
                facts["Others"] = OtherTest.List(column.OtherTests);
            if (roles.TestOf(column).Disagreement is { } disagreement)
                warnings.Add(disagreement);
            yield return new(facts, FirstValues(table, column));
        }
    }

    /// <summary>Each role under the name that <c>--column</c> knows it by.</summary>
    private static OrderedDictionary<string, string> Describe(IEnumerable<Assigned> roles, Table table) =>
        new(
            from assigned in roles
            group $"{Name(table, assigned.Column)} ({assigned.Evidence})" by StatedRoles.NameOf(assigned.Role) into role
            select KeyValuePair.Create(role.Key, string.Join(", ", role))
        );

    private static string Name(Table table, int column) =>
        table.Names[column] == ""
            ? "(row names)"
            : Wording.Printable(table.Titles is [] ? table.Names[column] : table.NameToOffer(column));

    private static string Describe(Column column) =>
        (column.Name.Length == 0 ? "(row names)" : Wording.Printable(column.Name))
        + (column.IsTyped ? $" ({column.TypeName})" : "");

    private static string[][] FirstValues(Table table, PColumn column)
    {
        if (table.Read(column.IndexesIn(table)).OneByOne().FirstOrDefault() is not { } first)
            return [];
        using Batch batch = first;
        Cells[] cells = [.. batch.Columns.Select(all => all.Slice(0, Math.Min(ShownRows, batch.Rows)))];
        double[] keys = new double[cells[0].Count];
        var problems = new Dictionary<int, string>();
        long rounded = 0;
        column.Read(cells[0], cells.ElementAtOrDefault(1), keys, ref rounded, problems.Add);
        return
        [
            .. keys.Select(
                (key, row) =>
                    new[]
                    {
                        $"{row + 1}",
                        string.Join("e", cells.Select(part => CellText.ToString(part, row))),
                        problems.GetValueOrDefault(row)
                            ?? (double.IsNaN(key) ? "missing" : CellText.ToString(key, PValueScale.P)),
                    }
            ),
        ];
    }
}
