using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Options;

internal enum OptionKind
{
    Value,
    Repeatable,
    Flag,
}

/// <summary>The task that an option serves. The help lists the options by it, in this order.</summary>
internal enum Topic
{
    Common,
    Cluster,
    Families,
    Gwas,
    Power,
    TwoLevels,
    PermutationsAndSets,
    Reading,
    Writing,
    Resources,
    Log,
}

/// <summary>
/// An option of a command, which is also a key of a job file. Its value is taken as text and read by
/// <see cref="Arguments"/>, so that every complaint is in one voice.
/// </summary>
internal sealed class Option(Topic topic, string name, OptionKind kind, string? placeholder, string help)
{
    public Topic Topic => topic;

    public string Name => name;

    /// <summary>Its name in a job file.</summary>
    public string Key => name[2..];

    public OptionKind Kind => kind;

    public string? Placeholder => placeholder;

    public string Help => help;

    public string? Alias { get; init; }

    /// <summary>Where the value is a number that may be left out, this word stands for it.</summary>
    public string? Implied { get; init; }

    /// <summary>Whether it takes all words up to the next option, as a shell makes them of a glob.</summary>
    public bool TakesSeveral { get; init; }

    /// <summary>Whether its value is one file, to read or to write.</summary>
    public bool NamesFile => placeholder is "FILE" or ['F', '.', ..];

    /// <summary>Whether its value is the path of a file, or of whatever may stand for files.</summary>
    public bool TakesPath => NamesFile || placeholder is "FILES" or "OUTPUT" or "NAME_mqc.json";

    public bool NamesFolder => placeholder is "DIR";

    /// <summary>Words that its value can be. By default they are those in a placeholder such as X|bootstrap.</summary>
    public IEnumerable<string> Choices =>
        StatedChoices ?? placeholder?.Split('|').Where(word => word.All(IsOfPlainWord)) ?? [];

    private IEnumerable<string>? StatedChoices { get; init; }

    public static Option Value(
        Topic topic,
        string name,
        string placeholder,
        string help,
        string? alias = null,
        IEnumerable<string>? choices = null
    ) => new(topic, name, OptionKind.Value, placeholder, help) { Alias = alias, StatedChoices = choices };

    public static Option Repeatable(
        Topic topic,
        string name,
        string placeholder,
        string help,
        string? alias = null,
        IEnumerable<string>? choices = null
    ) => new(topic, name, OptionKind.Repeatable, placeholder, help) { Alias = alias, StatedChoices = choices };

    public static Option Flag(Topic topic, string name, string help, string? alias = null) =>
        new(topic, name, OptionKind.Flag, null, help) { Alias = alias };

    /// <summary>" Did you mean ...?" for an unknown name. One such as --p is taken for the short name -p.</summary>
    public static string Suggestion(string typed, Option[] known) =>
        Wording.Suggestion(
            Array.Find(known, option => $"-{option.Alias}" == typed)?.Name ?? typed,
            known.Select(option => option.Name)
        );

    public override string ToString() => name;

    private static bool IsOfPlainWord(char letter) => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter);
}

/// <summary>A column, and the option that names it.</summary>
internal sealed record NamedColumn(string Name, Option NamedBy);
