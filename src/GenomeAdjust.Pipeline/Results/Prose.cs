namespace GenomeAdjust.Pipeline.Results;

/// <summary>Pieces of the sentences for a methods section.</summary>
internal static class Prose
{
    public static string Procedures(Method[] alike, string kind) =>
        $"by the {kind}{Series([.. alike.Select(method => method.Title)])} "
        + $"{(alike.Length == 1 ? "procedure" : "procedures")} "
        + $"({string.Join("; ", alike.Select(method => method.Source).Distinct())}) to "
        + $"{(alike[0] == Method.LocalFdr ? "estimate" : "control")} the {alike[0].Controls}";

    public static string Series(string[] items) =>
        items.Length == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";
}
