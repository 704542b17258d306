using System.Text.Json.Serialization;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(long))]
[JsonSerializable(typeof(string[]))]
[JsonSerializable(typeof(MarkedRows))]
[JsonSerializable(typeof(OwnAdjustment))]
internal sealed partial class CheckJson : JsonSerializerContext;
