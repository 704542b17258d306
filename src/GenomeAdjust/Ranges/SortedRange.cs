using GenomeAdjust.Memory;
using GenomeAdjust.Procedures;

namespace GenomeAdjust.Ranges;

/// <summary>The rows of a range by family and key, with the place that each had before.</summary>
internal sealed class SortedRange(int count, bool weighted) : IDisposable
{
    private readonly Rows rows = new(count, grouped: false, weighted);
    private readonly Scratch<int> order = Scratch.Of<int>(count);

    public Span<double> Keys => rows.Keys;
    public Span<double> Weights => rows.Weights;
    public Span<int> Order => order.Span;

    /// <summary>Loads a range, and drops it from the store.</summary>
    public static SortedRange Take(Round round, int range)
    {
        var sorted = new SortedRange(round.Pieces.RowsIn(range), round.Weighted);
        Take(round, Item.SortedKeys, range, sorted.rows.Raw);
        Take(round, Item.SortedWeights, range, sorted.Weights);
        Take(round, Item.SortedOrder, range, sorted.Order);
        sorted.rows.Weigh();
        return sorted;
    }

    /// <summary>Puts the weights, and the p-values that were divided by them, in the sorted order.</summary>
    public void TakeWeights(Rows unsorted)
    {
        ReadOnlySpan<int> places = Order;
        ReadOnlySpan<double> fromWeights = unsorted.Weights;
        ReadOnlySpan<double> fromRaw = unsorted.Raw;
        Span<double> weights = Weights;
        Span<double> raw = rows.Raw;
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = fromWeights[places[i]];
            raw[i] = fromRaw[places[i]];
        }
    }

    public void Save(Round round, int range)
    {
        round.Store.Put<double>(round[Item.SortedKeys, range], rows.Raw);
        round.Store.Put<double>(round[Item.SortedWeights, range], Weights);
        round.Store.Put<int>(round[Item.SortedOrder, range], Order);
    }

    public Slice AsSlice(Round round, int range)
    {
        int family = round.Plan.Ranges[range].FirstFamily;
        return new Slice(
            Keys,
            Weights,
            round.Pieces.RanksBelow(range),
            round.Adjustment.Tests(family, round.Plan.Counts[family])
        )
        {
            Raw = rows.Raw,
        };
    }

    public Slice WholeFamily(int start, int length, long tests) =>
        new(Keys.Slice(start, length), weighted ? Weights.Slice(start, length) : [], 0, tests)
        {
            Raw = rows.Raw.Slice(start, length),
        };

    /// <summary>Puts values that follow the sorted order back in the order before the sort.</summary>
    public void Unsort(ReadOnlySpan<double> values, Span<double> destination)
    {
        ReadOnlySpan<int> places = Order;
        for (int i = 0; i < places.Length; i++)
            destination[places[i]] = values[i];
    }

    public void Dispose()
    {
        rows.Dispose();
        order.Dispose();
    }

    private static void Take<T>(Round round, Item item, int range, Span<T> destination)
        where T : unmanaged
    {
        round.Get(item, range).Read(0, destination);
        round.Store.Drop(round[item, range]);
    }
}
