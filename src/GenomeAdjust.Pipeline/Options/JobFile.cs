using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;
using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;

namespace GenomeAdjust.Pipeline.Options;

/// <summary>A job of a job file. Without a name of its own, it goes by that of its output.</summary>
internal sealed record NamedJob(string Name, JobOptions Options);

/// <summary>
/// Jobs in JSON. A job's keys are the long options of <c>adjust</c>, and are read by the same code, so the two can
/// never differ.
/// </summary>
internal static class JobFile
{
    private const string InputKey = JobArguments.InputKey;
    public const string VariablePrefix = "GENOMEADJUST_";
    private const int SchemaVersion = 1;
    private const string NameKey = "name";

    private static readonly JsonDocumentOptions Syntax = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
    };

    public static IEnumerable<string> Keys => [InputKey, NameKey, .. JobArguments.All.Select(option => option.Key)];

    public static List<NamedJob> Read(string path, Action<Warning> warn)
    {
        JsonObject file = Parse(path);
        if (Take(file, "schema_version")?.ToJsonString() is { } version && version != $"{SchemaVersion}")
            throw Fault.Usage($"{path}: this program reads schema_version {SchemaVersion}, not {version}.");
        JsonObject defaults = Checked(Take(file, "defaults") ?? new JsonObject(), $"{path}, defaults");
        JsonObject overrides = Overrides(warn);
        return
        [
            .. Jobs(file, path)
                .Select(
                    (node, index) =>
                    {
                        string place = $"{path}, job {index + 1}";
                        var job = new JsonObject();
                        foreach (
                            (string key, JsonNode? value) in defaults.Concat(Checked(node, place)).Concat(overrides)
                        )
                            job[key] = value?.DeepClone();
                        try
                        {
                            JobOptions options = ToOptions(job);
                            return new NamedJob(
                                job[NameKey]?.ToString() ?? options.FirstOutput ?? options.Inputs[0],
                                options
                            );
                        }
                        catch (Fault e)
                        {
                            throw Fault.Usage($"{place}: {e.Message}");
                        }
                    }
                ),
        ];
    }

    public static JobOptions ToOptions(JsonObject job)
    {
        Dictionary<Option, string[]> given = [];
        foreach (Option option in JobArguments.All)
        {
            if (ValuesOf(job, option) is { } values)
                given[option] = values;
        }
        return JobArguments.Read(new Arguments([.. Texts(job, InputKey)], given));
    }

    /// <summary>
    /// Every text in a job file and its overrides, as a path, with the inputs' folders and globs expanded.
    /// </summary>
    public static IEnumerable<string> PathsIn(string path) =>
        PathsIn(Parse(path), "").Concat(PathsIn(Overrides(_ => { }), ""));

    /// <summary>The same for some JSON whose relative paths start from a folder.</summary>
    public static IEnumerable<string> PathsIn(JsonNode? node, string folder) =>
        node switch
        {
            JsonObject job => job.SelectMany(pair =>
                PathsIn(pair.Value, folder)
                    .SelectMany(path => Normal(pair.Key) == InputKey ? Location.Of(path).FilesOnDisk : [path])
            ),
            JsonArray list => list.SelectMany(item => PathsIn(item, folder)),
            _ => node?.ToString() is [_, ..] text ? [Path.Combine(folder, text)] : [],
        };

    /// <summary>Null for an option that the job does not give.</summary>
    private static string[]? ValuesOf(JsonObject job, Option option) =>
        (option, job[option.Key]?.GetValueKind()) switch
        {
            (_, null) or ({ Kind: OptionKind.Flag } or { Implied: not null }, JsonValueKind.False) => null,
            ({ Kind: OptionKind.Flag }, JsonValueKind.True) => [],
            ({ Kind: OptionKind.Flag }, _) => throw Fault.Usage($"\"{option.Key}\" must be true or false."),
            ({ Implied: { } word }, JsonValueKind.True) => [word],
            ({ Placeholder: "yes|no" }, JsonValueKind.True) => ["yes"],
            ({ Placeholder: "yes|no" }, JsonValueKind.False) => ["no"],
            _ => Texts(job, option.Key).ToArray() is [_, ..] texts ? texts : null,
        };

    private static IEnumerable<string> Texts(JsonObject job, string key)
    {
        JsonNode?[] values = job[key] switch
        {
            null => [],
            JsonArray list => [.. list],
            var single => [single],
        };
        return values.Select(value =>
            value?.GetValueKind() is JsonValueKind.String or JsonValueKind.Number
                ? SignedLinks.Hide(value.ToString())
                : throw Fault.Usage($"\"{key}\" must be a text, a number or a list of them.")
        );
    }

    private static JsonObject Parse(string path)
    {
        string text = Location.Of(path).ReadText() ?? throw Location.Of(path).Missing();
        try
        {
            return JsonNode.Parse(text, documentOptions: Syntax) as JsonObject
                ?? throw Fault.Usage($"{path}: a job file holds a JSON object.");
        }
        catch (JsonException e)
        {
            string place = e.LineNumber is { } line ? $"{path}, line {line + 1}" : path;
            throw Fault.Usage($"{place}: {e.Message.Split(" LineNumber")[0]}");
        }
    }

    private static JsonNode?[] Jobs(JsonObject file, string path) =>
        Take(file, "jobs") switch
        {
            null => [file],
            _ when file.Count > 0 => throw Fault.Usage(
                $"{path}: unknown key {Wording.Quote(file.First().Key)}. "
                    + "Beside \"jobs\" there may be \"defaults\" and \"schema_version\"."
            ),
            JsonArray { Count: > 0 } jobs => [.. jobs],
            _ => throw Fault.Usage($"{path}: \"jobs\" must be a list of jobs."),
        };

    private static JsonNode? Take(JsonObject from, string key) =>
        from.TryGetPropertyValue(key, out JsonNode? value) && from.Remove(key) ? value : null;

    private static string Normal(string key) =>
        key.Replace('_', '-') switch
        {
            "inputs" => InputKey,
            "methods" => "method",
            var other => other,
        };

    /// <summary>Checks the keys, and spells them as the options are spelled.</summary>
    private static JsonObject Checked(JsonNode? node, string place)
    {
        if (node is not JsonObject given)
            throw Fault.Usage($"{place} must be a JSON object.");
        var known = new JsonObject();
        foreach ((string key, JsonNode? value) in given)
        {
            if (!Keys.Contains(Normal(key)))
            {
                string suggestion = Wording.Suggestion(key, Keys.Concat(["jobs", "defaults"]).Except([key]));
                throw Fault.Usage($"{place}: unknown key {Wording.Quote(key)}.{suggestion}");
            }
            if (!known.TryAdd(Normal(key), value?.DeepClone()))
                throw Fault.Usage($"{place}: {Wording.Quote(key)} is given twice.");
        }
        return known;
    }

    private static JsonObject Overrides(Action<Warning> warn)
    {
        var overrides = new JsonObject();
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            if (variable is not { Key: string name, Value: string { Length: > 0 } text })
                continue;
            if (!name.StartsWith(VariablePrefix, StringComparison.Ordinal) || name == Platform.PortableVariable)
                continue;
            string key = Normal(name[VariablePrefix.Length..].ToLowerInvariant());
            bool isFlag = JobArguments.All.Any(option => option.Kind == OptionKind.Flag && option.Key == key);
            if (!Keys.Contains(key))
                warn(new Warning(Concern.UnknownVariable, $"{name} is no option, and is ignored."));
            else if (isFlag && text is "0" or "1")
                overrides[key] = text == "1";
            else
                overrides[key] = bool.TryParse(text, out bool set) ? set : (JsonNode)text;
        }
        return overrides;
    }
}
