using System.Runtime.CompilerServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>How many keys fell in a bin, and the exact extremes among them.</summary>
internal record struct Bin(long Count, double Smallest, double Largest)
{
    public static Bin Empty => new(0, double.PositiveInfinity, Key.Zero);
}

/// <summary>Any number of keys in a fixed space. The order of adding and merging makes no difference.</summary>
internal sealed class Distribution
{
    private static readonly Slot<Bin> Saved = new("distribution");
    private readonly Bin[] bins = [.. Enumerable.Repeat(Bin.Empty, Bins.Count)];

    /// <summary>The bins that hold anything, from the smallest p-values to the largest.</summary>
    public IEnumerable<Bin> Ascending => Enumerable.Reverse(bins).Where(bin => bin.Count > 0);

    /// <summary>The same, each with the bin of that number in another, where both hold anything.</summary>
    public IEnumerable<(Bin Own, Bin Other)> AscendingWith(Distribution other) =>
        bins.Zip(other.bins).Reverse().Where(pair => pair.First.Count > 0 && pair.Second.Count > 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int number, double key)
    {
        ref Bin bin = ref bins[number];
        bin.Count++;
        if (key < bin.Smallest)
            bin.Smallest = key;
        if (key > bin.Largest)
            bin.Largest = key;
    }

    public void Merge(Distribution other) => Merge(other.bins);

    public void Merge(Slots slots, int number) => Merge(slots.Get(Saved[number]).ToArray());

    public void Save(Slots slots, int number) => slots.Put<Bin>(Saved[number], bins);

    /// <summary>The key of a rank from 1: exact at a bin's ends, interpolated between, NaN past the last.</summary>
    public double AtRank(long rank)
    {
        for (int number = bins.Length - 1; number >= 0; rank -= bins[number--].Count)
        {
            (long count, double smallest, double largest) = bins[number];
            if (rank > count)
                continue;
            if (rank == count || smallest == largest)
                return largest;
            if (rank == 1)
                return smallest;
            double share = (rank - 1.0) / (count - 1);
            return Key.FromLog10(double.Lerp(Key.ToLog10(smallest), Key.ToLog10(largest), share));
        }
        return double.NaN;
    }

    private void Merge(Bin[] others)
    {
        for (int number = 0; number < bins.Length; number++)
        {
            Bin a = bins[number];
            Bin b = others[number];
            bins[number] = new(a.Count + b.Count, Math.Min(a.Smallest, b.Smallest), Math.Max(a.Largest, b.Largest));
        }
    }
}
