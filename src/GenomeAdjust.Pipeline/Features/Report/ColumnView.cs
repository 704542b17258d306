using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>All that the page knows of one p column.</summary>
internal sealed record ColumnView(AdjustedRows Rows, JobSummary Job, ColumnSummary Summary, ReportData Data)
{
    public JobOptions Options => Job.Plan.Options;

    /// <summary>What the features say of the column.</summary>
    public ReportNote[] Notes { get; } = NotesOf(Rows, Summary);

    public Deflation? Deflation => Notes.Select(note => note.Deflation).OfType<Deflation>().SingleOrDefault();

    public GroupDecision? Across => Summary.Across;

    /// <summary>Whether the methods' own results are decided in two levels.</summary>
    public bool HasLevelWithinFamilies => Summary.ByThreshold is null && Across is not null;

    public long Present => Summary.Counted.Tested;

    /// <summary>
    /// The tests that are not in the input. Like the methods, the plots take them for the largest. Pooled columns are
    /// taken to lack equally many.
    /// </summary>
    public long Absent =>
        Math.Max(
            0,
            Summary.Tests - Rows.ColumnsOfFamily(Summary.Index).Sum(column => Job.Columns[column].Counted.Tested)
        ) / Job.Plan.ColumnsInRound;

    /// <summary>The tests that the plots are of: those of this column alone, before any were left out.</summary>
    public long Tests => Present + Absent;

    /// <summary>The facts of the family, where that is just the tests of the plots.</summary>
    public FamilyOutcome? Family => Job.Plan.IsPooled || Summary.LeftOut is not null ? null : Summary.Family;

    /// <summary>Whether the rows are variants with places, so that the hits are the leads of loci.</summary>
    public bool HasLoci => Data.Hits.Any(hit => hit.Chromosome is not null);

    public double LocusThreshold => FoundLoci.Of(Rows)?.Threshold ?? Clumping.GenomeWide;

    /// <summary>With groups, weights or a filter, equal raw p-values can have different adjusted ones.</summary>
    public bool HasOneCutoff => !Options.IsGrouped && !Options.Features.Do(Trait.Reranks | Trait.ChoosesByResults);

    /// <summary>A discovery of a method has an adjusted p-value of at most this. It may be NaN.</summary>
    public double Level(int method) => Summary.Methods[method].Across?.RowLevel ?? Options.Alpha;

    /// <summary>What the p-values that were adjusted are called.</summary>
    public string P => Deflation is null ? "p" : $"p after {Deflation.Abbreviation}";

    public string RawP => Deflation is null ? "raw p" : P;

    /// <summary>From the bins, so good to about 0.01. NaN where the median is among the absent tests.</summary>
    public double PooledLambda =>
        HasMedian ? (Statistic((Tests + 1) / 2) + Statistic(Tests / 2 + 1)) / 2 / ChiSquare.Median : double.NaN;

    public bool HasMedian => Present > Absent && HasMeasuredBulk;

    public bool HasMeasuredBulk => Rows.HasMeasuredBulk(Summary.Index);

    /// <summary>False where the rows are a selection of tests whose number is not known.</summary>
    public bool IsWhole => Rows.IsWhole(Summary.Index);

    public bool HasBounds => Rows.Lacks(Summary.Index) == Lack.Nothing;

    public double PooledPi0 =>
        Pi0Estimate.FromCounts(
            [.. Enumerable.Range(1, ColumnProfile.Bars - 1).Select(bar => Data.Profile.Histogram[bar..].Sum())],
            Tests
        );

    public static ReportNote[] NotesOf(AdjustedRows rows, ColumnSummary column) =>
        [.. rows.Options.Features.At<IDescribes>().Select(part => part.Note(rows, column))];

    public IEnumerable<string> Sentences(params Passage[] passages) =>
        passages
            .SelectMany(passage => Notes.Where(note => note.Passage == passage))
            .SelectMany(note => note.Sentences());

    private double Statistic(long rank) => ChiSquare.FromKey(Data.Profile.Raw.AtRank(rank));
}
