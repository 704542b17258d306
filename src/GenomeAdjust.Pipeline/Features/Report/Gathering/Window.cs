using System.Runtime.CompilerServices;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>A stretch of a chromosome: its exact smallest p-value, and a bit for each height with a point.</summary>
internal struct Window
{
    private const int BinsPerHeight = 4;
    private const int Heights = 12 * Bins.PerDoubling / BinsPerHeight;
    private const int Words = Heights / 64;
    private Bits heights;

    public static Window Empty => new() { Peak = double.PositiveInfinity };

    public double Peak { get; private set; }

    public long PeakPosition { get; private set; }

    public readonly bool IsEmpty => Peak == double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long position, double key)
    {
        int height = HeightOf(key);
        heights[height >> 6] |= 1UL << height;
        Challenge(position, key);
    }

    public void Merge(in Window other)
    {
        for (int word = 0; word < Words; word++)
            heights[word] |= other.heights[word];
        Challenge(other.PeakPosition, other.Peak);
    }

    /// <summary>The peak, and a key from the middle of each lower height that has a point.</summary>
    public readonly List<double> Keys()
    {
        List<double> keys = [Peak];
        for (int height = HeightOf(Peak) - 1; height >= 0; height--)
        {
            bool hasPoint = (heights[height >> 6] >> height & 1) != 0;
            if (hasPoint)
                keys.Add(Bins.Largest(height * BinsPerHeight + BinsPerHeight / 2));
        }
        return keys;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int HeightOf(double key) => (int)Math.Min((uint)Bins.Of(key) / BinsPerHeight, Heights - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Challenge(long position, double key)
    {
        if (key <= Peak && (key < Peak || position < PeakPosition))
            (Peak, PeakPosition) = (key, position);
    }

    [InlineArray(Words)]
    private struct Bits
    {
        private ulong first;
    }
}
