using System.Numerics;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Learning;

/// <summary>A straight piece of a bin's curve: its extent in p, and the density of p-values along it.</summary>
internal readonly record struct Segment(double Slope, int Bin, double Width);

/// <summary>
/// For each bin, the least concave curve above the share of its p-values up to t. A bin borrows tests from the others,
/// as far as the bandwidth says.
/// </summary>
internal sealed class Curves
{
    private readonly BinCounts counts;

    /// <summary>The first cell that holds any test.</summary>
    private readonly int firstCell;

    /// <summary>[fold][bin, and last all bins together][cell from the first]: the tests up to its end.</summary>
    private readonly double[][][] smoothed;

    /// <param name="counts">Those of a family.</param>
    /// <param name="bandwidth">
    /// As a share of the ordered bins, which borrow from their neighbours by a Gaussian kernel. A word has no
    /// neighbours, and borrows from all bins.
    /// </param>
    public Curves(BinCounts counts, double bandwidth)
    {
        this.counts = counts;
        firstCell = counts.Folds.Min(fold =>
            Enumerable.Range(0, counts.Bins).Min(bin => SortedKeys.CountBelow(counts.UpTo(fold, bin), 1))
        );
        smoothed = [.. Enumerable.Range(0, Mark.Folds).Select(fold => Smooth(fold, bandwidth))];
    }

    /// <summary>The segments of all bins' curves for the tests of some folds, the steepest first.</summary>
    public Segment[] Of(int[] folds)
    {
        List<Segment> segments = [];
        double[] upTo = new double[PCells.Count - firstCell];
        void Gather(int bin)
        {
            foreach (int fold in folds)
                AddTimes(1, smoothed[fold][bin], upTo);
        }

        for (int bin = 0; bin < counts.Bins; bin++)
        {
            Array.Clear(upTo);
            Gather(bin);
            if (upTo[^1] == 0)
                Gather(counts.Bins);
            AddHull(upTo, bin, segments);
        }
        Segment[] sorted = [.. segments];
        Array.Sort(Array.ConvertAll(sorted, segment => -segment.Slope), sorted);
        return sorted;
    }

    private static void AddTimes(double factor, ReadOnlySpan<double> values, Span<double> sums)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= sums.Length; i += Vector<double>.Count)
            (new Vector<double>(sums[i..]) + factor * new Vector<double>(values[i..])).CopyTo(sums[i..]);
        for (; i < sums.Length; i++)
            sums[i] += factor * values[i];
    }

    private double[][] Smooth(int fold, double bandwidth)
    {
        double[][] bins = [.. Enumerable.Range(0, counts.Bins + 1).Select(_ => new double[PCells.Count - firstCell])];
        void Lend(int from, int to, double share) => AddTimes(share, counts.UpTo(fold, from)[firstCell..], bins[to]);

        double width = bandwidth * counts.Ordered;
        int reach = (int)(4 * width);
        for (int bin = 0; bin < counts.Bins; bin++)
        {
            Lend(bin, bin, 1);
            Lend(bin, counts.Bins, 1);
            for (int far = 1; far <= reach && bin + far < counts.Ordered; far++)
            {
                double share = Math.Exp(-0.5 * far * far / (width * width));
                Lend(bin, bin + far, share);
                Lend(bin + far, bin, share);
            }
        }

        // At a bandwidth of 1/8, a word borrows as many tests as the mean bin has.
        for (int word = counts.Ordered; word < counts.Bins; word++)
            AddTimes(64 * bandwidth * bandwidth / counts.Bins, bins[^1], bins[word]);
        return bins;
    }

    private void AddHull(ReadOnlySpan<double> upTo, int bin, List<Segment> segments)
    {
        ReadOnlySpan<double> ends = PCells.UpperEnds[firstCell..];
        Span<(double P, double Tests)> corners = stackalloc (double, double)[upTo.Length + 1];
        int last = 0;
        for (int cell = 0; cell < upTo.Length; cell++)
        {
            (double p, double tests) = (ends[cell], upTo[cell]);
            if (tests == corners[last].Tests)
                continue;
            while (
                last > 0
                && (corners[last].Tests - corners[last - 1].Tests) * (p - corners[last].P)
                    <= (tests - corners[last].Tests) * (corners[last].P - corners[last - 1].P)
            )
                last--;
            corners[++last] = (p, tests);
        }
        for (int corner = 1; corner <= last; corner++)
        {
            double width = corners[corner].P - corners[corner - 1].P;
            segments.Add(new((corners[corner].Tests - corners[corner - 1].Tests) / upTo[^1] / width, bin, width));
        }
    }
}
