using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.FileChecks;

/// <summary>What a table's own adjusted values show of a filter before them.</summary>
/// <param name="Missing">The tests that have none.</param>
/// <param name="LeastAtOne">The smallest p-value whose adjusted value is 1.</param>
/// <param name="LargestBelowOne">The largest whose adjusted value is less.</param>
internal readonly record struct FilterSigns(long Missing, double LeastAtOne, double LargestBelowOne)
{
    public static FilterSigns None => new(0, double.PositiveInfinity, Key.Zero);

    public FilterSigns Plus(FilterSigns other) =>
        new(
            Missing + other.Missing,
            Math.Min(LeastAtOne, other.LeastAtOne),
            Math.Max(LargestBelowOne, other.LargestBelowOne)
        );
}

/// <summary>
/// DESeq2 gives the genes that it filters out a p-value and no padj, which some pipelines then set to 1. Plain BH does
/// not reproduce such a table, and <c>--filter-by</c> does.
/// </summary>
internal sealed class OwnFilterCheck : IScans, IReviews
{
    private const string Covariate = "baseMean";

    private static readonly Finding<FilterSigns> Signs = new(
        new("filter-signs", CheckJson.Default.FilterSigns),
        FilterSigns.None,
        (first, later) => first.Plus(later)
    );

    /// <summary>Whether the table's own adjusted values are DESeq2's after its filter.</summary>
    public static bool Shows(ScannedRows rows) =>
        IsOfDeseq(rows.Plan)
        && rows.Found(Signs) is var signs
        && (signs.Missing > 0 || (rows.Families == 1 && signs.LeastAtOne < signs.LargestBelowOne));

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        IsOfDeseq(plan)
            ?
            [
                Signs.Scan(columns =>
                    columns.OptionalNumbers(plan.PColumns[0].OwnAdjusted!) is { } own
                        ? (batch, _) => Find(batch, batch.Cells(own))
                        : null
                ),
            ]
            : [];

    ColumnSummary IReviews.Review(ColumnSummary column, AdjustedRows rows)
    {
        if (!Shows(rows) || rows.Options.StatesSizes)
            return column;
        string own = Wording.Quote(column.Source.OwnAdjusted!);
        long theirs = rows.Found(Signs).Missing;
        if (column.LeftOut is null && rows.Options.Features.Do(Trait.Reranks))
            return column;
        if (column.LeftOut is not { } ours)
            rows.Plan.Warnings.Add(
                Concern.OwnFiltering,
                $"Plain BH does not reproduce the file's own {own}, which seems to follow DESeq2's independent "
                    + $"filtering. {Wording.Options("--filter-by", [Covariate])} --alpha 0.1 does, if DESeq2 ran at "
                    + "its default alpha."
            );
        else if (theirs > 0 && ours != theirs)
            rows.Plan.Warnings.Add(
                Concern.OwnFiltering,
                $"The file's own {own} leaves out {Wording.Count(theirs, "test")}, and --filter-by {ours:N0}. They are "
                    + "the same only with all of DESeq2's rows, a family for each contrast, and its alpha"
                    + (rows.Options.Alpha == 0.1 ? "." : $", which is 0.1 by default and {rows.Options.Alpha} here.")
            );
        return column;
    }

    private static bool IsOfDeseq(JobPlan plan) =>
        plan.PColumns is [{ OwnAdjusted: not null }] && plan.FirstTable.Has(Covariate);

    private static FilterSigns Find(BatchScan batch, Cells cells)
    {
        Span<double> adjusted = batch.Allocate<double>();
        CellNumbers.ReadLeniently(cells, adjusted, DecimalMark.Either);
        ReadOnlySpan<double> keys = batch.Keys[0].Span;
        (long missing, double leastAtOne, double largestBelowOne) = FilterSigns.None;
        for (int row = 0; row < keys.Length; row++)
        {
            missing += double.IsNaN(adjusted[row]) && !double.IsNaN(keys[row]) ? 1 : 0;
            if (adjusted[row] >= 1 && keys[row] < leastAtOne)
                leastAtOne = keys[row];
            if (adjusted[row] < 1 && keys[row] > largestBelowOne)
                largestBelowOne = keys[row];
        }
        return new(missing, leastAtOne, largestBelowOne);
    }
}
