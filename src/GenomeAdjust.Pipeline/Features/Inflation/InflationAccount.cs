using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Inflation;

/// <summary>Reports lambda as it was before the correction.</summary>
internal sealed class InflationAccount(double? stated, DeflationStages stages) : IReviews, IDescribes
{
    private static readonly Citation Source = new(
        "Devlin and Roeder 1999",
        "Devlin B, Roeder K (1999). Genomic control for association studies. Biometrics 55, 997–1004."
    );

    ColumnSummary IReviews.Review(ColumnSummary column, AdjustedRows rows) =>
        column.Family is { } family
            ? column with
            {
                Family = family with { Lambda = stages.Lambdas(rows, column.Index).Single() },
            }
            : column;

    void IDescribes.AddFamilyColumns(FamilyTable table, AdjustedRows rows, int column)
    {
        foreach (int own in rows.ColumnsOfFamily(column))
            table.NumberBeforeMethods(
                rows.Plan.IsPooled ? $"lambda_{rows.Plan.PColumns[own].Name}" : "lambda",
                table.FollowNumbers(() => stages.Lambdas(rows, own))
            );
    }

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary column) =>
        new()
        {
            Deflation = new("genomic control", "GC", stated, () => stages.Lambdas(rows, column.Index)),
            Passage = Passage.Preparation,
            Sentences = () => [Sentence(stated ?? column.Family?.Lambda ?? double.NaN)],
            Citations = [Source],
        };

    private static string Sentence(double lambda)
    {
        string which = double.IsNaN(lambda) ? "with each family's own λ" : $"with λ = {Numbers.Fixed(lambda, 3)}";
        return lambda <= 1
            ? $"Genomic control ({Source}) {which} left the test statistics unchanged."
            : $"Test statistics were corrected by genomic control ({Source}) {which}.";
    }
}
