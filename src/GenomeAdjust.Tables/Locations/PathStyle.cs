using GenomeAdjust.Engine;

namespace GenomeAdjust.Tables.Locations;

/// <summary>
/// How a system writes paths. The rules take it as a value, so that those of Windows can be tested anywhere.
/// </summary>
/// <param name="Separators">What may stand between the names.</param>
internal sealed record PathStyle(string Separators)
{
    public static PathStyle Unix { get; } = new("/");

    public static PathStyle Windows { get; } = new(@"\/");

    public static PathStyle Current { get; } = OperatingSystem.IsWindows() ? Windows : Unix;

    public string[] Names(string path) => path.Split(Separators.ToCharArray(), StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// Whether a full path is a folder or lies in it. On macOS and Windows, names mostly ignore letter case.
    /// </summary>
    public bool LiesIn(string path, string folder)
    {
        ReadOnlySpan<char> start = folder.AsSpan().TrimEnd(Separators);
        StringComparison letters =
            this == Unix && Platform.IsLinux ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return path.AsSpan().StartsWith(start, letters)
            && (path.Length == start.Length || Separators.Contains(path[start.Length]));
    }

    /// <summary>
    /// The folders before the first wildcard, with their last separator. The ? of Windows' long paths is none.
    /// </summary>
    public string BeforeWildcards(string pattern)
    {
        int start = this == Windows && pattern.StartsWith(@"\\?\", StringComparison.Ordinal) ? 4 : 0;
        int wildcard = pattern.AsSpan(start).IndexOfAny(Glob.Wildcards);
        return wildcard < 0 ? pattern : pattern[..(pattern.AsSpan(0, start + wildcard).LastIndexOfAny(Separators) + 1)];
    }

    /// <summary>Whether a full path is on a share, as \\server\data is, and so on no drive.</summary>
    public bool IsOnShare(string path) => this == Windows && path is ['\\' or '/', '\\' or '/', ..];
}
