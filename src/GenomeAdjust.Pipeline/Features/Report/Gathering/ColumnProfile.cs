using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>How the raw and the adjusted p-values of a column are distributed.</summary>
internal sealed class ColumnProfile(int methods)
{
    public const int Bars = Pi0Estimate.Thresholds + 1;
    private static readonly Slot<long> SavedHistogram = new("histogram");

    /// <summary>The bars end at the thresholds of the pi0 estimate, so that it can be made from them.</summary>
    private static readonly double[] BarEnds =
    [
        .. Enumerable.Range(0, Pi0Estimate.Thresholds).Select(Pi0Estimate.Threshold),
        double.PositiveInfinity,
    ];

    public long[] Histogram { get; } = new long[Bars];

    public Distribution Raw { get; } = new();

    public Distribution[] Adjusted { get; } = PerMethod(methods);

    /// <summary>Each method's adjusted keys, in the bins of their raw ones.</summary>
    public Distribution[] AdjustedByRaw { get; } = PerMethod(methods);

    public Volcano Volcano { get; } = new();

    private Distribution[] Distributions => [Raw, .. Adjusted, .. AdjustedByRaw];

    public void AddRaw(ReadOnlySpan<double> keys, Span<int> bins)
    {
        long[] histogram = Histogram;
        double[] ends = BarEnds;
        Distribution raw = Raw;
        for (int row = 0; row < keys.Length; row++)
        {
            double key = keys[row];
            if (double.IsNaN(key))
                continue;
            raw.Add(bins[row] = Bins.Of(key), key);

            // Rounding could put a key that lies on an edge in either bar, so the guess errs low and the edge decides.
            int bar = key > 0 ? double.ConvertToIntegerNative<int>(key * (Bars - 1e-9)) : 0;
            histogram[key >= ends[bar] ? bar + 1 : bar]++;
        }
    }

    /// <summary><paramref name="rawBins"/> are those that <see cref="AddRaw"/> found.</summary>
    public void AddAdjusted(int method, ReadOnlySpan<int> rawBins, ReadOnlySpan<double> adjusted, double alpha)
    {
        // The plot of discoveries ends at the first tick from four times alpha on.
        double lastLevel = 6 * alpha;
        Distribution byItself = Adjusted[method];
        Distribution byRaw = AdjustedByRaw[method];
        for (int row = 0; row < adjusted.Length; row++)
        {
            double key = adjusted[row];
            if (double.IsNaN(key))
                continue;
            if (key <= lastLevel)
                byItself.Add(Bins.Of(key), key);
            byRaw.Add(rawBins[row], key);
        }
    }

    public void Merge(ColumnProfile other)
    {
        Merge(other.Histogram);
        Volcano.Merge(other.Volcano);
        foreach ((Distribution own, Distribution added) in Distributions.Zip(other.Distributions))
            own.Merge(added);
    }

    public void Merge(Slots slots)
    {
        Merge(slots.Get(SavedHistogram).ToArray());
        Volcano.Merge(slots);
        foreach ((int index, Distribution own) in Distributions.Index())
            own.Merge(slots, index);
    }

    public void Save(Slots slots)
    {
        slots.Put<long>(SavedHistogram, Histogram);
        Volcano.Save(slots);
        foreach ((int index, Distribution own) in Distributions.Index())
            own.Save(slots, index);
    }

    private void Merge(long[] counts)
    {
        for (int bar = 0; bar < Bars; bar++)
            Histogram[bar] += counts[bar];
    }

    private static Distribution[] PerMethod(int methods) =>
        [.. Enumerable.Range(0, methods).Select(_ => new Distribution())];
}
