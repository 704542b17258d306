using System.Text.RegularExpressions;

namespace GenomeAdjust.Pipeline.Features.Extract;

/// <summary>
/// Matches a pattern for one thread. On ids, backtracking is several times as fast as the engine that takes linear
/// time, so that one takes over only once a match has stalled.
/// </summary>
/// <param name="linear">The pattern, compiled not to backtrack.</param>
internal sealed class Matcher(Regex linear)
{
    private Regex current = new($"{linear}", RegexOptions.CultureInvariant, TimeSpan.FromMilliseconds(10));

    public Match Match(string text)
    {
        try
        {
            return current.Match(text);
        }
        catch (RegexMatchTimeoutException)
        {
            return (current = linear).Match(text);
        }
    }
}
