using GenomeAdjust.Engine;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>The rows of a shard as a round reads them.</summary>
/// <param name="keys">Their p-values.</param>
/// <param name="families">Their labels; null where all are one family.</param>
internal class ShardInput(RowValues<double> keys, StoredLabels? families) : RoundInput(keys.Rows)
{
    public RowValues<double>? Payload { get; init; }

    /// <summary>Releases what nothing will read after this round, given a first row and a count.</summary>
    public Action<long, int>? Spend { get; init; }

    public override void ReadKeys(long firstRow, Span<double> destination) => keys.Read(firstRow, destination);

    /// <summary>A row without a label is no test, so any family will do for it.</summary>
    public override void ReadFamilies(long firstRow, Span<int> destination)
    {
        families!.Read(firstRow, destination);
        destination.Replace(-1, 0);
    }

    public override void ReadPayload(long firstRow, Span<double> destination) => Payload!.Read(firstRow, destination);

    public override void Release(long firstRow, int count) => Spend?.Invoke(firstRow, count);
}
