using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>An input, and where its rows lie among those of its shard.</summary>
internal sealed record InputSpan(Input Input, long FirstRow, long Count);

/// <summary>The inputs that one task reads and writes, as one run of rows, and what the scan stored of them.</summary>
internal sealed class Shard
{
    private readonly Lazy<Tally> tally;
    private readonly Lazy<long[]> batchStarts;

    private Shard(SlotStore store, int index, IReadOnlyList<Input> inputs)
    {
        Index = index;
        Inputs = inputs;
        Slots = new Slots(store, $"shard{index}");
        tally = new(() => Slots.Get(ScanSlots.Tally));
        batchStarts = new(() => Slots.Get(ScanSlots.BatchStarts).ToArray());
    }

    public int Index { get; }
    public IReadOnlyList<Input> Inputs { get; }
    public Slots Slots { get; }
    public Tally Tally => tally.Value;

    /// <summary>The first row of each batch of the scan, and then the number of rows.</summary>
    public long[] BatchStarts => batchStarts.Value;

    public IEnumerable<InputSpan> InputSpans
    {
        get
        {
            long first = 0;
            for (int i = 0; i < Inputs.Count; first += Tally.InputRows[i++])
                yield return new(Inputs[i], first, Tally.InputRows[i]);
        }
    }

    /// <summary>Divides the inputs into runs of about as many files.</summary>
    public static Input[][] Divide(IReadOnlyList<Input> inputs, int shards) =>
        [
            .. inputs
                .Index()
                .GroupBy(input => (long)input.Index * shards / inputs.Count, input => input.Item)
                .Select(group => group.ToArray()),
        ];

    public static Shard[] All(SlotStore store, IReadOnlyList<Input> inputs, int shards) =>
        [.. Divide(inputs, shards).Select((own, index) => new Shard(store, index, own))];

    /// <summary>A value for each row, from a series of slots with one for each batch.</summary>
    public StoredValues<T> Values<T>(Slot<T> series)
        where T : unmanaged => new(Slots, series, BatchStarts);

    /// <summary>The same for <see cref="Scan.BatchScan.StoreNumbers"/>.</summary>
    public RowValues<double> Values(Slot<double> series) => new StoredNumbers(Slots, series, BatchStarts);
}
