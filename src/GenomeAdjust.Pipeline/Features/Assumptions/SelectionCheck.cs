using GenomeAdjust.Filtering;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Assumptions;

/// <summary>The rows must be all tests, or the job must know how many those were.</summary>
internal sealed class SelectionCheck : Feature
{
    public override Lack Lacks(ScannedRows rows, int column) => Sign(rows, column) is null ? Lack.Nothing : Lack.LargeP;

    public override void Judge(ScannedRows rows)
    {
        bool leavesOutFigures =
            rows.Options.Needs(Need.WholeFamily) || (!rows.Options.IsGrouped && rows.Plan.Demand.Outcomes);
        if (!rows.Options.CountsItsTests && !leavesOutFigures)
            return;
        string consequence =
            (
                rows.Options.CountsItsTests
                    ? "the results are too small: give the true number with --tests."
                    : "the decisions still hold, but give the true number with --tests."
            ) + (leavesOutFigures ? " Lambda, pi0 and the bounds on true discoveries need it, and are left out." : "");
        for (int column = 0; column < rows.Plan.PColumns.Length; column++)
        {
            if (Sign(rows, column) is { } sign)
                rows.Plan.Warnings.Add(sign.Concern, $"{sign.Text}, {consequence}");
        }
    }

    /// <summary>The start of a warning, where the rows are visibly a selection.</summary>
    private static Warning? Sign(ScannedRows rows, int column)
    {
        if (rows.Options.StatesSizes)
            return null;
        Comparison? onResults = rows
            .Options.Where.OfType<Comparison>()
            .FirstOrDefault(filter =>
                rows.Tally.Excluded > 0
                && !DropsFillers(rows, column, filter)
                && CovariateCheck.Of(rows, column, filter.Column) >= Dependence.Likely
            );
        if (onResults is not null)
            return new(
                Concern.ChosenByOutcome,
                $"--where {Wording.Quote(onResults.ToString())} chooses the tests by their own outcome. If it "
                    + "leaves out large p-values"
            );
        return rows.Tally.Columns[column] is { SeemsFiltered: true } counted
            ? new(
                Concern.FilteredRows,
                $"No p-value in {Wording.Quote(rows.Plan.PColumns[column].Name)} "
                    + $"{(counted.Largest < 0.25 ? "reaches 0.25" : "exceeds 0.5")}. If larger ones were filtered out"
            )
            : null;
    }

    /// <summary>An effect of exactly one value marks a test that has failed.</summary>
    private static bool DropsFillers(ScannedRows rows, int column, Comparison filter) =>
        filter.ExcludesOneValue
        && rows.Plan.Roles.TestOf(rows.Plan.PColumns[column]).Effect is var (effect, _)
        && rows.Plan.FirstTable.Find(filter.Column) == effect;
}
