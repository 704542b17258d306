using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>The keys up to a limit. Every other row is read as NaN.</summary>
internal sealed class SmallKeys(Slots slots, long[] starts) : RowValues<double>(starts)
{
    /// <summary>[batch]</summary>
    private static readonly Slot<KeyInRow> Kept = new("small-keys");

    public static void Store(Slots slots, int batch, ReadOnlySpan<double> keys, double limit)
    {
        using Scratch<int> places = Scratch.Of<int>(keys.Length);
        ReadOnlySpan<int> rows = places.Span[..Doubles.FindUpTo(keys, limit, places.Span)];
        using Scratch<KeyInRow> buffer = Scratch.Of<KeyInRow>(rows.Length);
        Span<KeyInRow> kept = buffer.Span;
        for (int i = 0; i < rows.Length; i++)
            kept[i] = new(keys[rows[i]], rows[i]);
        slots.Put<KeyInRow>(Kept[batch], kept);
    }

    protected override void Read(int batch, int skipped, Span<double> values)
    {
        values.Fill(double.NaN);
        using Scratch<KeyInRow> kept = slots.Get(Kept[batch]).Load();
        foreach ((double key, int row) in kept.Span)
        {
            if (row >= skipped && row - skipped < values.Length)
                values[row - skipped] = key;
        }
    }

    protected override void Drop(int batch) => slots.Drop(Kept[batch]);

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct KeyInRow(double Key, int Row);
}
