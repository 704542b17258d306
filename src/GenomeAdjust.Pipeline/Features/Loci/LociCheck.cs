using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>The threshold does not follow the methods, so a reader could take the loci for their result.</summary>
internal sealed class LociCheck(double threshold, bool isStated) : IReviews
{
    ColumnSummary IReviews.Review(ColumnSummary column, AdjustedRows rows)
    {
        if (Disagreement(rows, column) is { } problem)
            rows.Plan.Warnings.Add(Concern.LociDisagree, $"{Wording.Quote(column.Source.Name)} has {problem}");
        return column;
    }

    private string? Disagreement(AdjustedRows rows, ColumnSummary column)
    {
        // In a pool, a locus has the tests of every column, whichever leads it.
        int[] columns = [.. rows.ColumnsOfFamily(column.Index)];
        IEnumerable<Clump> loci = FoundLoci.Of(rows)!.All.Where(locus => columns.Contains(locus.Lead.Column));
        double cutoff = column
            .Results.Where(method => method.Discoveries > 0)
            .Select(method => method.Cutoff)
            .DefaultIfEmpty(double.NaN)
            .Max();
        int weak = loci.Count(locus => locus.Lead.Column == column.Index && !(locus.Lead.Key <= cutoff));
        string rule = $"Loci are made of the tests with p <= {threshold:0.###e0}, which --locus-threshold sets.";
        return !loci.Any() && !double.IsNaN(cutoff) ? $"discoveries, but no loci. {rule}"
            : weak > 0 ? $"{Wording.Count(weak, "locus", "loci")} whose lead is no discovery. {rule}"
            : !isStated && cutoff > threshold
                ? $"discoveries up to p = {cutoff:0.###e0}, and not all are in a locus. {rule}"
            : null;
    }
}
