using System.Globalization;
using System.Text.RegularExpressions;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Locations;

/// <summary>
/// The shell's *, ?, [...], {a,b} and {1..22}, and ** for any depth of folders, for job files and very long lists.
/// </summary>
internal static partial class Glob
{
    public const string Wildcards = "*?[{";
    private const string SetSyntax = @"\[!?[\w.-]+\]";

    /// <summary>They may hold one further level, as in {{1..22},X}.</summary>
    private const string BraceSyntax = @"\{(?:[^{}]|\{[^{}]*\})*\}";

    /// <summary>A longer range is meant as "any number".</summary>
    private const int MostExpectedChoices = 1000;

    public static bool IsPattern(string path) => PathStyle.Current.BeforeWildcards(path) != path;

    /// <summary>The folders before the first wildcard.</summary>
    public static string FixedFolder(string pattern) => Start(pattern) is [_, ..] start ? start : ".";

    public static IEnumerable<string> Expand(string pattern)
    {
        CheckSets(pattern);
        return Expand(Start(pattern), Parts(pattern)).Order(StringComparer.Ordinal);
    }

    /// <summary>
    /// Says of a path below the fixed folder, which need not exist yet, whether it may be, hold or lie in a match.
    /// </summary>
    public static Func<string, bool> Reach(string pattern)
    {
        CheckSets(pattern);
        Regex[] names = [.. Parts(pattern).TakeWhile(part => part != "**").Select(Matcher)];
        return path => names.Zip(PathStyle.Current.Names(path)).All(part => part.First.IsMatch(part.Second));
    }

    /// <summary>
    /// Says of an object, by the names below the fixed folder, whether it is a table that matches or lies in a match.
    /// </summary>
    public static Func<string[], bool> MatchesKey(string pattern)
    {
        CheckSets(pattern);
        string[] parts = Parts(pattern);
        Regex[] matchers = [.. parts.Select(Matcher)];
        bool Matches(string[] names, int part, int name) =>
            part == parts.Length
                ? TableNames.AreOfTable(names[Math.Max(0, name - 1)..])
                : name < names.Length
                    && IsVisible(names[name], parts[part])
                    && (
                        parts[part] == "**"
                            ? Matches(names, part + 1, name) || Matches(names, part, name + 1)
                            : matchers[part].IsMatch(names[name]) && Matches(names, part + 1, name + 1)
                    );
        return names => Matches(names, 0, 0);
    }

    /// <summary>
    /// The choices in braces for which none of the files has a name. A shell would have reported those as missing.
    /// </summary>
    public static IEnumerable<string> UnmetChoices(string pattern, IEnumerable<string> files)
    {
        HashSet<string> names = [.. files.SelectMany(PathStyle.Current.Names)];
        IEnumerable<string> unmet =
            from part in Parts(pattern)
            from braces in Braces().Matches(part)
            where Choices(braces.Value).Count() <= MostExpectedChoices
            from choice in Choices(braces.Value)
            where !names.Any(Matcher(part.Remove(braces.Index, braces.Length).Insert(braces.Index, choice)).IsMatch)
            select choice;
        return unmet;
    }

    private static bool IsVisible(string name, string part) =>
        !TableNames.IsHidden(name) || (name[0] == '_' && part[0] == '_');

    /// <summary>The fixed folder as the pattern spells it, which may be not at all.</summary>
    private static string Start(string pattern) => PathStyle.Current.BeforeWildcards(pattern);

    private static string[] Parts(string pattern) => PathStyle.Current.Names(pattern[Start(pattern).Length..]);

    private static Regex Matcher(string part) => new($"^{Translate(part)}$", RegexOptions.Singleline);

    private static IEnumerable<string> Expand(string folder, string[] parts)
    {
        if (parts is [] or ["**"])
            return [folder.Length > 0 ? folder : "."];
        if (!Directory.Exists(folder.Length > 0 ? folder : "."))
            return [];
        IEnumerable<FileSystemInfo> entries = new DirectoryInfo(folder.Length > 0 ? folder : ".")
            .EnumerateFileSystemInfos()
            .Where(entry => IsVisible(entry.Name, parts[0]));
        if (parts[0] == "**")
        {
            return Expand(folder, parts[1..])
                .Concat(
                    entries
                        .Where(entry => entry is DirectoryInfo { LinkTarget: null })
                        .SelectMany(entry => Expand(Path.Join(folder, entry.Name), parts))
                );
        }
        Regex name = Matcher(parts[0]);
        return entries
            .Where(entry => name.IsMatch(entry.Name))
            .SelectMany(entry => Expand(Path.Join(folder, entry.Name), parts[1..]));
    }

    /// <summary>In a shell, [1-22] is the characters 1 and 2, and would quietly leave out twenty chromosomes.</summary>
    private static void CheckSets(string pattern)
    {
        if (NumbersInSet().Match(pattern) is { Success: true } numbers)
            throw Fault.Usage(
                $"{pattern}: {numbers.Value} stands for a single character. For the numbers, write "
                    + $"{{{numbers.Groups[1]}..{numbers.Groups[2]}}}."
            );
        foreach (Match set in CharacterSet().Matches(pattern))
        {
            if (
                Enumerable
                    .Range(2, Math.Max(0, set.Length - 4))
                    .Any(at => set.Value[at] == '-' && set.Value[at - 1] > set.Value[at + 1])
            )
                throw Fault.Usage($"{pattern}: a range in {set.Value} runs backwards.");
        }
    }

    /// <summary>
    /// The patterns that stand between braces, with each range spelled out. As in a shell, {01..22} pads its numbers.
    /// </summary>
    private static IEnumerable<string> Choices(string braces) =>
        OuterComma().Split(braces[1..^1]).SelectMany(SpelledOut);

    private static IEnumerable<string> SpelledOut(string choice)
    {
        if (NumberRange().Match(choice) is not { Success: true } range)
            return choice is ['{', .., '}'] && Token().Match(choice).Value == choice ? Choices(choice) : [choice];
        string[] ends = [range.Groups[1].Value, range.Groups[2].Value];
        int[] numbers = [.. ends.Select(end => int.Parse(end, CultureInfo.InvariantCulture)).Order()];
        int width = ends.Any(end => end is ['0', _, ..]) ? ends.Max(end => end.Length) : 1;
        return Enumerable
            .Range(numbers[0], numbers[1] - numbers[0] + 1)
            .Select(number => $"{number}".PadLeft(width, '0'));
    }

    private static string Translate(string pattern) => Token().Replace(pattern, Translate);

    private static string Translate(Match token) =>
        token.Value switch
        {
            "*" => ".*",
            "?" => ".",
            ['[', '!', _, .., ']'] set => $"[^{set[2..]}",
            ['[', _, .., ']'] set => set,
            ['{', .., '}'] braces => $"(?:{string.Join('|', Choices(braces).Select(Translate))})",
            var literal => Regex.Escape(literal),
        };

    [GeneratedRegex($@"{SetSyntax}|{BraceSyntax}|.", RegexOptions.Singleline)]
    private static partial Regex Token();

    [GeneratedRegex(SetSyntax)]
    private static partial Regex CharacterSet();

    [GeneratedRegex(BraceSyntax)]
    private static partial Regex Braces();

    /// <summary>One that lies in no inner braces.</summary>
    [GeneratedRegex(@",(?![^{]*\})")]
    private static partial Regex OuterComma();

    [GeneratedRegex(@"\[([0-9]+)-([0-9]+)[A-Z]*\](?<!\[\d-\d[A-Z]*\])")]
    private static partial Regex NumbersInSet();

    [GeneratedRegex(@"^([0-9]{1,5})\.\.([0-9]{1,5})$")]
    private static partial Regex NumberRange();
}
