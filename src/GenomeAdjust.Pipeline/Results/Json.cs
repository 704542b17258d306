using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Results;

/// <summary>How results are written in JSON. What is not known, or not finite, is null.</summary>
internal static class Json
{
    public static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    public static JsonValue? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    /// <summary>
    /// JSON has room for 1e-400, though most of its readers make that 0; hence the logarithm beside it.
    /// </summary>
    public static JsonNode? PValue(double? key) =>
        key is { } known && known < double.PositiveInfinity
            ? JsonNode.Parse(CellText.ToString(known, PValueScale.P))
            : null;

    public static JsonValue? Logarithm(double? key) =>
        key is { } known ? Number(Scales.FromKey(known, PValueScale.NegativeLog10)) : null;

    public static byte[] Bytes(JsonObject json) =>
        Encoding.UTF8.GetBytes(
            json.ToJsonString(
                new JsonSerializerOptions
                {
                    WriteIndented = true,
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            ) + "\n"
        );
}
