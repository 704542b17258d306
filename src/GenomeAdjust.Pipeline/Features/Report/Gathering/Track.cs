using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>
/// What a <see cref="Track"/> holds: its least and largest position, and the windows that are not empty.
/// </summary>
internal sealed record TrackPoints(long First, long Last, Window[] Windows)
{
    private static readonly Slot<long> SavedEnds = new("ends");
    private static readonly Slot<Window> SavedWindows = new("windows");

    public static TrackPoints Load(Slots slots)
    {
        long[] ends = slots.Get(SavedEnds).ToArray();
        return new(ends[0], ends[1], slots.Get(SavedWindows).ToArray());
    }

    public void Save(Slots slots)
    {
        slots.Put(SavedEnds, First, Last);
        slots.Put<Window>(SavedWindows, Windows);
    }
}

/// <summary>
/// The points of a chromosome in a fixed ring of windows. A window's width is the least power of two with which the
/// ring covers all positions, so the result is the same in whatever order they come.
/// </summary>
internal sealed class Track
{
    private const int Size = 512;
    private readonly Window[] ring = [.. Enumerable.Repeat(Window.Empty, Size)];
    private int shift;

    public long First { get; private set; } = long.MaxValue;

    public long Last { get; private set; } = long.MinValue;

    public Window[] Windows => [.. ring.Where(window => !window.IsEmpty)];

    public TrackPoints Points => new(First, Last, Windows);

    /// <summary>Returns how many of the rows had both a position and a p-value.</summary>
    public int Add(ReadOnlySpan<double> positions, ReadOnlySpan<double> keys)
    {
        long first = First;
        long last = Last;
        Window[] windows = ring;
        int bits = shift;
        int placed = 0;
        for (int row = 0; row < keys.Length; row++)
        {
            if (!Places.IsUsable(positions[row]) || double.IsNaN(keys[row]))
                continue;
            long position = double.ConvertToIntegerNative<long>(positions[row]);
            first = Math.Min(first, position);
            last = Math.Max(last, position);
            if ((last >> bits) - (first >> bits) >= Size)
                bits = Cover(first, last);
            windows[(position >> bits) & (Size - 1)].Add(position, keys[row]);
            placed++;
        }
        First = first;
        Last = last;
        return placed;
    }

    public void Merge(TrackPoints other)
    {
        if (other.Windows is [])
            return;
        Cover(other.First, other.Last);
        Place(other.Windows);
    }

    /// <summary>Widens the windows as far as needed, and returns their new width in bits.</summary>
    private int Cover(long first, long last)
    {
        Window[] narrow = Windows;
        Array.Fill(ring, Window.Empty);
        First = Math.Min(First, first);
        Last = Math.Max(Last, last);
        while ((Last >> shift) - (First >> shift) >= Size)
            shift++;
        Place(narrow);
        return shift;
    }

    private void Place(Window[] windows)
    {
        foreach (Window window in windows)
            ring[(window.PeakPosition >> shift) & (Size - 1)].Merge(window);
    }
}
