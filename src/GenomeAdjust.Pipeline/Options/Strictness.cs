using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Options;

/// <summary>Which warnings end a job.</summary>
/// <param name="IsStrict">Whether any do.</param>
/// <param name="Accepted">Those that the user has looked into.</param>
internal sealed record Strictness(bool IsStrict, Concern[] Accepted)
{
    private static readonly Option Strict = Option.Flag(
        Topic.Log,
        "--strict",
        "End with exit code 3 on any warning, before an output is replaced."
    );
    private static readonly Option Accept = Option.Repeatable(
        Topic.Log,
        "--accept",
        "NAME",
        "A warning that --strict lets pass, by the name in its brackets; repeat it for several.",
        choices: Enum.GetValues<Concern>().Select(Warning.NameOf)
    );

    public static Option[] Options => [Strict, Accept];

    public static Strictness None { get; } = new(false, []);

    public static Strictness Read(Arguments given)
    {
        Dictionary<string, Concern> named = Enum.GetValues<Concern>()
            .ToDictionary(Warning.NameOf, StringComparer.OrdinalIgnoreCase);
        Concern Called(string name) =>
            named.TryGetValue(name, out Concern concern)
                ? concern
                : throw Fault.Usage(
                    $"{Accept}: no warning is named {Wording.Quote(name)}. The nearest is "
                        + $"{Wording.Quote(Wording.Nearest(name, named.Keys))}."
                );
        return new(given.Has(Strict), [.. given.List(Accept).Select(Called)]);
    }

    /// <summary>Throws where one of the warnings ends the job.</summary>
    public void Enforce(IEnumerable<Warning> warnings)
    {
        if (
            !IsStrict
            || warnings
                .Where(warning => !Accepted.Contains(warning.Concern))
                .DistinctBy(warning => warning.Concern)
                .ToArray()
                is not [_, ..] open
        )
            return;
        throw Fault.BadData(
            $"{Strict} ends the run, and no output is replaced. "
                + string.Concat(open.Select(warning => $"{warning.Text} [{warning.Name}] "))
                + $"To go on all the same, give {Wording.Options(Accept.Name, open.Select(warning => warning.Name))}"
        );
    }
}
