using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Engine;

/// <summary>All that the stages of a round tell each other. The brackets say how each slot is numbered.</summary>
internal static class RoundSlots
{
    // From the census: [shard].
    public static Slot<ShardCensus> ShardCensus { get; } = new("census");
    public static Slot<long> ShardCounts { get; } = new("counts");
    public static Slot<Sample> ShardSample { get; } = new("sample");

    // From the plan.
    public static Slot<KeyRange> Ranges { get; } = new("ranges");
    public static Slot<long> FamilyCounts { get; } = new("family-counts");
    public static Slot<int> BlockRows { get; } = new("block-rows");

    // From the partition: [shard][block]. The first three are ordered by range, and the last is in the rows' order.
    public static Slot<double> BlockKeys { get; } = new("keys");
    public static Slot<int> BlockFamilies { get; } = new("families");
    public static Slot<double> BlockPayload { get; } = new("payload");
    public static Slot<ushort> BlockRanges { get; } = new("range-of-row");

    // From the sort, for a range that is a slice of a family: [range], and the survey [range][method]. A round that
    // only sorts has the first two for every range.
    public static Slot<double> SortedKeys { get; } = new("sorted-keys");
    public static Slot<double> SortedPayload { get; } = new("sorted-payload");
    public static Slot<int> SortedOrder { get; } = new("sorted-order");
    public static Slot<ushort> ShortSortedOrder { get; } = new("short-sorted-order");
    public static Slot<FamilyFacts> SliceFacts { get; } = new("slice-facts");
    public static Slot<byte> Survey { get; } = new("survey");

    // From the carry, for a family that is cut into slices: [its first range], and what is carried [...][method].
    public static Slot<FamilyFacts> Facts { get; } = new("facts");
    public static Slot<byte> Carried { get; } = new("carried");

    // The results: the first [range], the others [range][method].
    public static Slot<FamilyOutcome> FamilyOutcomes { get; } = new("family-outcomes");
    public static Slot<MethodOutcome> MethodOutcomes { get; } = new("method-outcomes");
    public static Slot<MethodTotal> Totals { get; } = new("totals");
    public static Slot<double> Results { get; } = new("results");
}
