using System.Globalization;
using System.Text.RegularExpressions;
using GenomeAdjust.Foreign;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Options;

/// <summary>
/// Messages name options as the command line does. For a caller in Python or R this turns <c>--p-column 'my p'</c> into
/// <c>p_column="my p"</c>. Text in quotes is the user's, and stays as it is.
/// </summary>
internal static partial class OptionSpelling
{
    private const string Name = @"(?<name>--[a-z][a-z0-9_-]*|-[a-z])(?![\w-])";

    /// <summary>Quoted as for a shell, or else up to a blank and without the punctuation of the sentence.</summary>
    private const string Value = @"(?<value>(?:'[^']*'(?:\\'')?)+(?:[^']*')??(?=[\s.,;:)]|$)|(?!-)[^\s']*[^\s'.,;:)])";

    public static string Reword(string message) =>
        Caller.Language is { } language ? Reword(message, language) : message;

    public static string Reword(string message, Language language) =>
        Mentions()
            .Replace(message, mention => mention.Groups["alone"] is { Success: true } alone
                    ? $"`{ArgumentName(alone.Value)}`"
                : mention.Groups["name"].Success ? Respell(mention.Value, language)
                : mention.Value);

    /// <summary>
    /// Options that follow each other, some with a word that may be a value or the rest of the sentence.
    /// </summary>
    private static string Respell(string run, Language language)
    {
        List<string> parts = [];
        OrderedDictionary<Option, List<string>> given = [];
        void Flush()
        {
            if (given.Count > 0)
                parts.Add(string.Join(", ", given.SelectMany(one => Arguments(one.Key, one.Value, language))));
            given.Clear();
        }

        foreach (Match mention in OneMention().Matches(run))
        {
            (string name, string word) = (mention.Groups["name"].Value, mention.Groups["value"].Value);
            Option? option = Array.Find(JobArguments.All, known => known.Name == name || known.Alias == name);
            bool isValue = option is not null && IsValue(option, word);
            if (option is not null)
                given.TryAdd(option, []);
            if (isValue)
                given[option!].Add(word);
            else if (option is null || word != "")
                Flush();
            if (!isValue)
                parts.Add(option is null ? mention.Value : word);
        }
        Flush();
        return string.Join(' ', parts.Where(part => part != ""));
    }

    /// <summary>
    /// <see cref="Wording.Options"/> quotes what comes from a table. All else is a number or a known word.
    /// </summary>
    private static bool IsValue(Option option, string word) =>
        option.Kind != OptionKind.Flag
        && word is [var first, ..]
        && (
            first == '\''
            || char.IsAsciiDigit(first)
            || word.Contains('=', StringComparison.Ordinal)
            || (word.Length > 1 && word.All(char.IsAsciiLetterUpper))
            || option.Choices.Concat(option.Placeholder!.Split('|')).Contains(word.Split('|', ',')[0])
        );

    private static IEnumerable<string> Arguments(Option option, List<string> words, Language language)
    {
        (string equals, string yes, string no) =
            language == Language.R ? (" = ", "TRUE", "FALSE") : ("=", "True", "False");
        string Literal(string word) =>
            word switch
            {
                "yes" or "no" when option.Placeholder == "yes|no" => word == "yes" ? yes : no,
                _ when double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _) => word,
                ['\'', .. var inner, _] => Text(inner.Replace(@"'\''", "'")),
                _ => Text(word),
            };
        string all = string.Join(", ", words.Select(Literal));
        IEnumerable<string> values =
            option.Kind == OptionKind.Flag ? [equals + yes]
            : words is [] ? [""]
            : words.Count > 1 && option.Kind == OptionKind.Repeatable
                ? [equals + (language == Language.R ? $"c({all})" : $"[{all}]")]
            : words.Select(word => equals + Literal(word));
        return values.Select(value => $"`{ArgumentName(option.Name)}{value}`");
    }

    private static string Text(string value) => $"\"{value.Replace(@"\", @"\\").Replace("\"", "\\\"")}\"";

    private static string ArgumentName(string option) => option[2..].Replace('-', '_');

    [GeneratedRegex(
        $@"(?<!\w)'(?<alone>--[a-z][\w-]*)'|(?<!\w)'[^']*'|`[^`]*`|"
            + $@"(?<![\w/.-]){Name}(?: {Value})?(?: +{Name}(?: {Value})?)*"
    )]
    private static partial Regex Mentions();

    [GeneratedRegex($"{Name}(?: {Value})?")]
    private static partial Regex OneMention();
}
