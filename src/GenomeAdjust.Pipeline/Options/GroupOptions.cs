namespace GenomeAdjust.Pipeline.Options;

/// <summary>What the user has said of the groups beside their names.</summary>
internal sealed record GroupOptions
{
    public static readonly Option TableOption = Option.Value(
        Topic.TwoLevels,
        "--group-table",
        "FILE",
        "A table with a row for each group of --by, such as tensorQTL's permutation results."
    );

    public static readonly Option CombineOption = Option.Value(
        Topic.TwoLevels,
        "--combine",
        "acat",
        "Combine the p-values of each group by the Cauchy test. [default: take the smallest adjusted one]"
    );

    public static readonly Option AcrossOption = Option.Value(
        Topic.TwoLevels,
        "--across",
        "METHOD",
        "Give each group of --by one p-value, and adjust those by this method.",
        choices: Method.Choices.Select(method => method.Name)
    );

    public static readonly Option CountOption = Option.Value(
        Topic.TwoLevels,
        "--groups",
        "G",
        "For --across: the number of groups tested, where whole groups were filtered out."
    );

    public static readonly Option SelectiveOption = Option.Flag(
        Topic.TwoLevels,
        "--selective",
        "For --across: test the rows at alpha times the share of groups that pass (Benjamini-Bogomolov)."
    );

    /// <summary>The path of the group table.</summary>
    public string? Table { get; init; }

    /// <summary>Whether each group gets the Cauchy combination of its rows.</summary>
    public bool Combines { get; init; }

    /// <summary>Null for a job in one level.</summary>
    public ChosenMethod? Across { get; init; }

    /// <summary>How many groups were tested, where some were filtered out.</summary>
    public long? Count { get; init; }

    public bool IsSelective { get; init; }

    /// <summary>Whether the groups of the upper level are the rows of the table.</summary>
    public bool AreListed => Table is not null && Across is not null;

    /// <summary>Whether permuted runs judge each group's smallest p-value, so that the rows need no method.</summary>
    public bool AreJudgedByRuns => Across?.Method == Method.PermutationFdr;

    public static GroupOptions Read(Arguments given) =>
        new()
        {
            Table = given.Text(TableOption),
            Combines = given.Choice<bool>(CombineOption, new() { ["acat"] = true }) ?? false,
            Across = given.Text(AcrossOption) is { } method ? ChosenMethod.Called(method) : null,
            Count = given.Whole(CountOption, 1, 1L << 53),
            IsSelective = given.Has(SelectiveOption),
        };
}
