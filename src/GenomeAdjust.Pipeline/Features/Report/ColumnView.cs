using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Features.Inflation;
using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Pipeline.Features.Weights;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Results;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>All that the page knows of one p column.</summary>
internal sealed record ColumnView(JobSummary Job, ColumnSummary Summary, ReportData Data)
{
    public JobOptions Options => Job.Plan.Options;

    public GenomicControlFeature? GenomicControl => Options.Find<GenomicControlFeature>();

    /// <summary>The column of weights, if there is one.</summary>
    public string? Weights => Options.Find<WeightsFeature>()?.Column;

    public GroupDecision? Across => Summary.Results.First().Across;

    /// <summary>Whether the methods' own results are decided in two levels.</summary>
    public bool HasLevelWithinFamilies => Summary.ByThreshold is null && Across is not null;

    public long Present => Summary.Counted.Tested;

    /// <summary>The tests that were filtered out. Like the methods, the plots take them for the largest.</summary>
    public long Absent => Summary.Tests - Present;

    /// <summary>With groups or weights, equal raw p-values can have different adjusted ones.</summary>
    public bool HasOneCutoff => !Options.IsGrouped && Weights is null;

    /// <summary>A discovery of a method has an adjusted p-value of at most this. It may be NaN.</summary>
    public double Level(int method) => Summary.Methods[method].Across?.RowLevel ?? Options.Alpha;

    /// <summary>What the p-values that were adjusted are called.</summary>
    public string P => GenomicControl is null ? "p" : "p after GC";

    public string RawP => GenomicControl is null ? "raw p" : P;

    /// <summary>From the bins, so good to about 0.01. NaN where the median is among the absent tests.</summary>
    public double PooledLambda =>
        HasMedian
            ? (Statistic((Summary.Tests + 1) / 2) + Statistic(Summary.Tests / 2 + 1)) / 2 / ChiSquare.Median
            : double.NaN;

    public bool HasMedian => Present > Absent;

    public double PooledPi0 =>
        Pi0Estimate.FromCounts(
            [.. Enumerable.Range(1, ColumnProfile.Bars - 1).Select(bar => Data.Profile.Histogram[bar..].Sum())],
            Summary.Tests
        );

    private double Statistic(long rank) => ChiSquare.FromKey(Data.Profile.Raw.AtRank(rank));
}
