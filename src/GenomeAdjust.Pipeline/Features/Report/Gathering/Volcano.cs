using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>
/// The points of a volcano plot. A log fold change is laid on a <see cref="Track"/> as a position is.
/// </summary>
internal sealed class Volcano
{
    /// <summary>Beyond this, a value is what a program prints for the ratio to a count of 0.</summary>
    private const double LargestChange = 1000;
    private const double PositionsPerUnit = 1e6;

    private static readonly Slot<long> SavedCount = new("volcano");

    public Track Discoveries { get; } = new();

    public Track Others { get; } = new();

    /// <summary>How many p-values had a fold change.</summary>
    public long Count { get; private set; }

    public static double ChangeAt(long position) => position / PositionsPerUnit - LargestChange;

    public void Add(ReadOnlySpan<float> changes, ReadOnlySpan<double> keys, ReadOnlySpan<byte> passes)
    {
        using Scratch<double> buffer = Scratch.Of<double>(keys.Length);
        Span<double> positions = buffer.Span;
        foreach ((int passing, Track track) in new[] { Others, Discoveries }.Index())
        {
            for (int row = 0; row < keys.Length; row++)
                positions[row] =
                    passes[row] == passing && Math.Abs(changes[row]) <= LargestChange
                        ? (changes[row] + LargestChange) * PositionsPerUnit
                        : double.NaN;
            Count += track.Add(positions, keys);
        }
    }

    public void Merge(Volcano other)
    {
        Count += other.Count;
        Others.Merge(other.Others.Points);
        Discoveries.Merge(other.Discoveries.Points);
    }

    public void Merge(Slots slots)
    {
        Count += slots.Get(SavedCount).Single();
        Others.Merge(TrackPoints.Load(slots.Within(nameof(Others))));
        Discoveries.Merge(TrackPoints.Load(slots.Within(nameof(Discoveries))));
    }

    public void Save(Slots slots)
    {
        slots.Put(SavedCount, Count);
        Others.Points.Save(slots.Within(nameof(Others)));
        Discoveries.Points.Save(slots.Within(nameof(Discoveries)));
    }
}
