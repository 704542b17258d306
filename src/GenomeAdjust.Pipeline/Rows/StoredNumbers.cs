using System.Numerics;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>
/// A double for each row. A batch whose values all came from floats is stored as floats, in half the memory.
/// </summary>
internal sealed class StoredNumbers(Slots slots, Slot<double> series, long[] starts) : RowValues<double>(starts)
{
    public static void Put(Slots slots, Slot<double> slot, ReadOnlySpan<double> values)
    {
        using Scratch<float> floats = Scratch.Of<float>(values.Length);
        if (TryNarrow(values, floats.Span))
            slots.Put<float>(new(slot.Name), floats.Span);
        else
            slots.Put(slot, values);
    }

    protected override void Read(int batch, int skipped, Span<double> values)
    {
        Blob stored = slots.Get(series[batch]).Bytes;
        if (stored.Count<double>() == Batch(batch).Count)
        {
            stored.Read(skipped, values);
            return;
        }
        using Scratch<float> floats = Scratch.Of<float>(values.Length);
        stored.Read(skipped, floats.Span);
        Doubles.Widen(floats.Span, values);
    }

    protected override void Drop(int batch) => slots.Drop(series[batch]);

    private static bool TryNarrow(ReadOnlySpan<double> values, Span<float> floats)
    {
        static bool IsKept(Vector<double> before, Vector<double> after) =>
            Vector.AllWhereAllBitsSet(Vector.Equals(before, after) | Vector.AsVectorInt64(Vector.IsNaN(before)));

        int row = 0;
        for (; row + Vector<float>.Count <= values.Length; row += Vector<float>.Count)
        {
            var low = new Vector<double>(values[row..]);
            var high = new Vector<double>(values[(row + Vector<double>.Count)..]);
            Vector<float> narrow = Vector.Narrow(low, high);
            if (!IsKept(low, Vector.WidenLower(narrow)) || !IsKept(high, Vector.WidenUpper(narrow)))
                return false;
            narrow.CopyTo(floats[row..]);
        }
        while (row < values.Length && values[row].Equals(floats[row] = (float)values[row]))
            row++;
        return row == values.Length;
    }
}
