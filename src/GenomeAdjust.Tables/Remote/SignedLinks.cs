using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GenomeAdjust.Tables.Remote;

/// <summary>
/// A link may carry a password or a signature. It is swapped for a plain name as the options are read, so no log,
/// message or summary can repeat it. Only the request itself gets the link back.
/// </summary>
internal static partial class SignedLinks
{
    private static readonly Dictionary<string, string> LinkByName = [];

    /// <summary>Takes any word of a command line or a job file. The link may be joined to its option by =.</summary>
    public static string Hide(string word)
    {
        if (!word.Contains("://", StringComparison.Ordinal) || Link().Match(word) is not { Success: true } parts)
            return word;
        string link = word[parts.Groups["option"].Length..].Split('#')[0];
        string plain = parts.Groups["scheme"].Value + parts.Groups["place"].Value;
        lock (LinkByName)
        {
            // Links that differ only in their queries may be different files. Their extensions stay last.
            int extensions = plain.IndexOf('.', plain.LastIndexOf('/')) is >= 0 and var dot ? dot : plain.Length;
            string name = plain;
            for (int number = 2; !LinkByName.TryAdd(name, link) && LinkByName[name] != link; number++)
                name = plain.Insert(extensions, $" ({number})");
            return parts.Groups["option"].Value + name;
        }
    }

    public static string Restore(string name)
    {
        lock (LinkByName)
            return LinkByName.GetValueOrDefault(name, name);
    }

    /// <summary>A job's options with their links, for the tasks that will run it.</summary>
    public static JsonObject Restored(JsonObject job)
    {
        static JsonNode? Copy(JsonNode? value) =>
            value is JsonArray list ? new JsonArray([.. list.Select(Copy)])
            : value is JsonValue single && single.TryGetValue(out string? text) ? Restore(text)
            : value?.DeepClone();
        return new(job.Select(option => KeyValuePair.Create(option.Key, Copy(option.Value))));
    }

    [GeneratedRegex(@"^(?<option>--?[\w-]+[=:])?(?<scheme>(?i:https?)://)(?:[^/?#]*@)?(?<place>[^?#]*)")]
    private static partial Regex Link();
}
