using System.Text.Json;
using System.Text.Json.Nodes;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Writing;

/// <summary>
/// Keeps the schemas that writers leave in a file's metadata in step with added columns. Spark, for one, takes its
/// own for the truth, and would not show them.
/// </summary>
internal static class EmbeddedSchemas
{
    /// <summary>Holds a JSON array with an entry for each run that added columns.</summary>
    public const string ProvenanceKey = "genomeadjust";

    /// <summary><see cref="ExtendJson"/> for any key and value, with a word of each key that it drops.</summary>
    public static Func<string, string, string?> InStep(Column[] added, Action<string> dropped) =>
        (key, value) =>
        {
            string? extended = ExtendJson(key, value, added);
            if (extended is null)
                dropped(key);
            return extended;
        };

    public static Warning Dropped(Table table, string key) =>
        new(
            Concern.UnreadableMetadata,
            $"{table.File.Name}: its metadata {Wording.Quote(key)} cannot be read, and is left out of the output. "
                + "The values are all there, but a reader may not restore an index, categories or time zones."
        );

    /// <summary>The key and the value that record the earlier runs and then this one.</summary>
    public static (string Key, string Value) Runs(string? earlier, string provenance)
    {
        JsonArray runs = Parse(earlier) as JsonArray ?? [];
        runs.Add(JsonNode.Parse(provenance));
        return (ProvenanceKey, runs.ToJsonString());
    }

    /// <summary>
    /// Returns the value itself for a key that holds no schema, and null, to drop it, for one that cannot be read.
    /// </summary>
    public static string? ExtendJson(string key, string value, Column[] added) =>
        key switch
        {
            "pandas" => Append(value, "columns", added, (name, kind) => new()
            {
                ["name"] = name,
                ["field_name"] = name,
                ["pandas_type"] = TypeName(kind, "bool", "unicode", "float64"),
                ["numpy_type"] = TypeName(kind, "object", "object", "float64"),
                ["metadata"] = null,
            }),
            "org.apache.spark.sql.parquet.row.metadata" => Append(value, "fields", added, (name, kind) => new()
            {
                ["name"] = name,
                ["type"] = TypeName(kind, "boolean", "string", "double"),
                ["nullable"] = true,
                ["metadata"] = new JsonObject(),
            }),
            "parquet.avro.schema" or "avro.schema" => Append(value, "fields", added, (name, kind) => new()
            {
                ["name"] = name,
                ["type"] = new JsonArray("null", TypeName(kind, "boolean", "string", "double")),
                ["default"] = null,
            }),
            _ => value,
        };

    private static string TypeName(Kind kind, string flag, string text, string number) =>
        kind == Kind.Boolean ? flag
        : kind == Kind.Text ? text
        : number;

    private static string? Append(string json, string list, Column[] added, Func<string, Kind, JsonObject> describe)
    {
        if (Parse(json) is not JsonObject schema || schema[list] is not JsonArray columns)
            return null;
        foreach (Column column in added)
            columns.Add((JsonNode)describe(column.Name, column.Kind));
        return schema.ToJsonString();
    }

    private static JsonNode? Parse(string? json)
    {
        try
        {
            var options = new JsonDocumentOptions { MaxDepth = 4 * Limits.Nesting, AllowDuplicateProperties = false };
            return json is null ? null : JsonNode.Parse(json, documentOptions: options);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
