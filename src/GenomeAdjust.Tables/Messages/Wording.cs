using System.Text;

namespace GenomeAdjust.Tables.Messages;

/// <summary>Pieces of messages.</summary>
internal static class Wording
{
    /// <summary>Text from an input, made short and harmless to a terminal.</summary>
    public static string Quote(string text) => $"'{Printable(text.Length > 80 ? text[..77] + "..." : text)}'";

    public static string Quote(ReadOnlySpan<byte> text) =>
        Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 400)]));

    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) ? $"\\x{(int)c:x2}" : c.ToString()));

    public static string List(IEnumerable<string> names, int most = 25)
    {
        string[] all = [.. names];
        return string.Join(", ", all.Take(most).Select(Quote))
            + (all.Length > most ? $" and {all.Length - most} more" : "");
    }

    /// <summary>An option for each value, ready to paste into a shell.</summary>
    public static string Options(string option, IEnumerable<string> values) =>
        string.Join("  ", values.Select(value => $"{option} {ShellWord(value)}"));

    public static string Count(long count, string one, string? many = null) =>
        $"{count:N0} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>A size such as 512M or 16G, rounded up.</summary>
    public static string Size(long bytes) =>
        bytes < 10L << 30
            ? $"{Math.Ceiling(bytes / (double)(1 << 20))}M"
            : $"{Math.Ceiling(bytes / (double)(1 << 30))}G";

    /// <summary>" Did you mean ...?" for the names nearest to a mistyped one, or nothing where none is near.</summary>
    public static string Suggestion(string typed, IEnumerable<string> names)
    {
        string[] nearest =
        [
            .. names
                .Distinct()
                .Where(name => name.Length < 200)
                .Select(name => (Name: name, Edits: Edits(typed.ToLowerInvariant(), name.ToLowerInvariant())))
                .Where(near => near.Edits <= Math.Max(2, typed.Length / 3))
                // Short names are within two edits of each other even where they share no letter.
                .Where(near => near.Edits < Math.Max(typed.TrimStart('-').Length, near.Name.TrimStart('-').Length))
                .OrderBy(near => near.Edits)
                .Take(3)
                .Select(near => Quote(near.Name)),
        ];
        return nearest.Length == 0 ? "" : $" Did you mean {string.Join(" or ", nearest)}?";
    }

    /// <summary>The name that is most like a mistyped or shortened one.</summary>
    public static string Nearest(string typed, IEnumerable<string> names) =>
        names.MinBy(name =>
            (
                Edits(typed.ToLowerInvariant(), name) > 2 && !name.Contains(typed, StringComparison.OrdinalIgnoreCase),
                Edits(typed.ToLowerInvariant(), name)
            )
        )!;

    private static string ShellWord(string value)
    {
        // For another language, the quotes tell a value from the next word of the sentence.
        if (Caller.Language is not null)
            return $"'{Printable(value).Replace("'", @"'\''")}'";
        if (value.Length > 0 && value.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.' or '-' or '='))
            return value;

        // Only between $' and ' does a shell turn \x0a back into a line break.
        return value.Any(char.IsControl)
            ? $"$'{Printable(value.Replace(@"\", @"\\").Replace("'", @"\'"))}'"
            : $"'{value.Replace("'", @"'\''")}'";
    }

    /// <summary>Levenshtein's distance.</summary>
    private static int Edits(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            for (int j = 1, diagonal = row[0]++; j <= b.Length; j++)
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1))
                );
        }
        return row[^1];
    }
}
