using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Plan;

/// <summary>
/// Logs each warning once, and keeps it for the summary. Of each name the first few are shown and the others counted,
/// so that a thousand files with one flaw hide no other.
/// </summary>
internal sealed class Warnings(ILogger log)
{
    private const int ShownOfAName = 10;
    private readonly OrderedDictionary<Concern, SortedSet<string>> texts = [];

    public Warning[] All
    {
        get
        {
            lock (texts)
                return [.. texts.Keys.SelectMany(Of)];
        }
    }

    /// <summary>
    /// For the summary and the report. Those of one name are sorted, as threads give them in any order.
    /// </summary>
    public Warning[] Gathered
    {
        get
        {
            lock (texts)
                return [.. texts.Keys.SelectMany(concern => Of(concern).Take(ShownOfAName).Concat(Rest(concern)))];
        }
    }

    public void Add(Concern concern, string text) => Add(new Warning(concern, text));

    public void Add(Warning given)
    {
        Warning warning = given with { Text = OptionSpelling.Reword(given.Text) };
        lock (texts)
        {
            texts.TryAdd(warning.Concern, new SortedSet<string>(StringComparer.Ordinal));
            if (!texts[warning.Concern].Add(warning.Text) || texts[warning.Concern].Count > ShownOfAName)
                return;
        }
        Log(warning);
    }

    /// <summary>Says how many of each name were not shown.</summary>
    public void LogRest()
    {
        lock (texts)
        {
            foreach (Warning count in texts.Keys.SelectMany(Rest))
                Log(count);
        }
    }

    private IEnumerable<Warning> Of(Concern concern) => texts[concern].Select(text => new Warning(concern, text));

    private IEnumerable<Warning> Rest(Concern concern) =>
        texts[concern].Count - ShownOfAName is > 0 and var more
            ? [new(concern, $"{Wording.Count(more, "more warning")} of this name.")]
            : [];

    private void Log(Warning warning) => log.LogWarning("{Warning:l} [{Name:l}]", warning.Text, warning.Name);
}
