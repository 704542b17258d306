using System.Text.Json.Serialization;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>What the scan leaves for a shard. The brackets say how each slot is numbered.</summary>
internal static class ScanSlots
{
    public static RecordSlot<Tally> Tally { get; } = new("tally", ScanJson.Default.Tally);
    public static Slot<long> BatchStarts { get; } = new("batch-starts");

    // [p column][batch]
    public static Slot<double> Keys { get; } = new("keys");

    // These lie within a labelling. The numbers in the shard have a slot for each batch.
    public static Slot<int> NumbersInShard { get; } = new("numbers-in-shard");
    public static Slot<int> NumbersInJob { get; } = new("numbers-in-job");
}

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(Tally))]
[JsonSerializable(typeof(double))]
[JsonSerializable(typeof(Dictionary<string, Fits>))]
internal sealed partial class ScanJson : JsonSerializerContext;
