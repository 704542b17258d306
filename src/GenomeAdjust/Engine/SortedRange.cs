using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;

namespace GenomeAdjust.Engine;

/// <summary>The rows of a range by family and key, with the place that each had before.</summary>
internal sealed class SortedRange(Round round, int range) : IDisposable
{
    private readonly Rows rows = new(round.Pieces.RowsIn(range), families: 1, round.Adjustment.Payload);
    private readonly Scratch<int> order = Scratch.Of<int>(round.Pieces.RowsIn(range));

    public Span<double> Keys => rows.Keys;
    public Span<int> Order => order.Span;

    /// <summary>Places that fit 16 bits are stored so, since the store is at its fullest after the sort.</summary>
    private bool HasShortOrder => order.Length <= 1 << 16;

    /// <summary>Puts the payload, and the p-values that it was applied to, in the sorted order.</summary>
    public void TakePayload(Rows unsorted)
    {
        ReadOnlySpan<int> places = Order;
        ReadOnlySpan<double> fromPayload = unsorted.Payload;
        ReadOnlySpan<double> fromRaw = unsorted.Raw;
        Span<double> payload = rows.Payload;
        Span<double> raw = rows.Raw;
        for (int i = 0; i < payload.Length; i++)
        {
            payload[i] = fromPayload[places[i]];
            raw[i] = fromRaw[places[i]];
        }
    }

    public void SaveValues()
    {
        round.Put(RoundSlots.SortedKeys[range], rows.Raw);
        round.Put(RoundSlots.SortedPayload[range], rows.Payload);
    }

    public void Save()
    {
        SaveValues();
        if (!HasShortOrder)
        {
            round.Put(RoundSlots.SortedOrder[range], Order);
            return;
        }
        using Scratch<ushort> buffer = Scratch.Of<ushort>(order.Length);
        Span<ushort> narrow = buffer.Span;
        ReadOnlySpan<int> places = Order;
        for (int i = 0; i < places.Length; i++)
            narrow[i] = (ushort)places[i];
        round.Put(RoundSlots.ShortSortedOrder[range], narrow);
    }

    /// <summary>Loads what <see cref="Save"/> stored, and drops it from the store.</summary>
    public void Restore()
    {
        Take(RoundSlots.SortedKeys[range], rows.Raw);
        Take(RoundSlots.SortedPayload[range], rows.Payload);
        rows.MakeKeys();
        if (!HasShortOrder)
        {
            Take(RoundSlots.SortedOrder[range], Order);
            return;
        }
        using Scratch<ushort> buffer = Scratch.Of<ushort>(order.Length);
        Span<ushort> narrow = buffer.Span;
        Span<int> places = Order;
        Take(RoundSlots.ShortSortedOrder[range], narrow);
        for (int i = 0; i < places.Length; i++)
            places[i] = narrow[i];
    }

    public Slice AsSlice()
    {
        int family = round.Plan.Ranges[range].FirstFamily;
        return rows.Slice(
            ..,
            family,
            round.Pieces.RanksBelow(range),
            round.Adjustment.Tests(family, round.Plan.Counts[family])
        );
    }

    public Slice WholeFamily(int family, int start, int length) =>
        rows.Slice(start..(start + length), family, 0, round.Adjustment.Tests(family, length));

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

    private void Take<T>(Slot<T> slot, Span<T> destination)
        where T : unmanaged
    {
        round.Get(slot).Read(0, destination);
        round.Drop(slot);
    }
}
