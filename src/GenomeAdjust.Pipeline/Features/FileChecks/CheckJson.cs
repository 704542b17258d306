using System.Text.Json.Serialization;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(long))]
[JsonSerializable(typeof(string[]))]
[JsonSerializable(typeof(MarkCount))]
[JsonSerializable(typeof(ZeroSigns))]
[JsonSerializable(typeof(OwnAdjustment))]
[JsonSerializable(typeof(FilterSigns))]
internal sealed partial class CheckJson : JsonSerializerContext;
