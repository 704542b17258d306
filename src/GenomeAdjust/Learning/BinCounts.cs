using GenomeAdjust.Engine;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Learning;

/// <summary>The tests of a family by fold, bin and cell of p. Weights are learnt from these alone.</summary>
internal sealed class BinCounts
{
    /// <summary>[fold][bin][cell]: the tests up to the end of the cell.</summary>
    private readonly double[] upTo;

    public BinCounts(SortedFamily marks, Bins bins, Workers workers)
    {
        (Bins, Ordered) = (bins.Count, bins.Ordered);
        upTo = new double[Mark.Folds * Bins * PCells.Count];
        double[] starts = [.. bins.Stretches.Select(stretch => stretch.Start), double.PositiveInfinity];
        SortedFamily[] shares = marks.Divide(workers.Threads);
        workers.Run(
            shares.Length,
            share =>
                shares[share]
                    .Visit((sorted, _) =>
                    {
                        for (int count; !sorted.IsEmpty; sorted = sorted[count..])
                        {
                            int next = SortedKeys.CountAtMost(starts, sorted[0]);
                            count = sorted.CountBelow(starts[next]);
                            Add(sorted[..count], bins.Stretches[next - 1].Bin);
                        }
                    })
        );
        for (int cell = 0; cell < upTo.Length; cell++)
            upTo[cell] += cell % PCells.Count == 0 ? 0 : upTo[cell - 1];
        Folds = [.. Enumerable.Range(0, Mark.Folds).Where(fold => Sizes(fold).Sum() > 0)];
    }

    public int Bins { get; }

    /// <summary>How many of the first bins hold numbers.</summary>
    public int Ordered { get; }

    /// <summary>Those that have tests.</summary>
    public int[] Folds { get; }

    public double Tests => Folds.Sum(fold => Sizes(fold).Sum());

    /// <summary>For each cell, the tests up to its end.</summary>
    public ReadOnlySpan<double> UpTo(int fold, int bin) =>
        upTo.AsSpan((fold * Bins + bin) * PCells.Count, PCells.Count);

    /// <summary>The tests of a fold in each bin.</summary>
    public double[] Sizes(int fold) => [.. Enumerable.Range(0, Bins).Select(bin => UpTo(fold, bin)[^1])];

    /// <summary>The tests up to a <see cref="PCells.Place"/>, as if those of a cell were spread over it.</summary>
    public double UpTo(int fold, int bin, double place)
    {
        ReadOnlySpan<double> counts = UpTo(fold, bin);
        if (place is not (> 0 and < PCells.Count - 1))
            return place > 0 ? counts[^1] : 0;
        int cell = (int)place;
        return counts[cell] + (place - cell) * (counts[cell + 1] - counts[cell]);
    }

    /// <summary>Whole numbers add up exactly, so the order of the threads changes nothing.</summary>
    private void Add(ReadOnlySpan<double> marks, int bin)
    {
        Span<int> own = stackalloc int[Mark.Folds * PCells.Count];
        foreach (double mark in marks)
            own[Mark.FoldOf(mark) * PCells.Count + Mark.CellOf(mark)]++;
        lock (upTo)
        {
            for (int fold = 0; fold < Mark.Folds; fold++)
            {
                Span<double> cells = upTo.AsSpan((fold * Bins + bin) * PCells.Count, PCells.Count);
                for (int cell = 0; cell < cells.Length; cell++)
                    cells[cell] += own[fold * PCells.Count + cell];
            }
        }
    }
}
