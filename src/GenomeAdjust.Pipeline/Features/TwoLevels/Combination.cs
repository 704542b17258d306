using GenomeAdjust.Engine;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>Has the combination measured in each family, and reports it.</summary>
internal sealed class Combination : IAdjusts, IDescribes
{
    private static readonly Citation Source = new(
        "Liu and Xie 2020",
        "Liu Y, Xie J (2020). Cauchy combination test: a powerful test with analytic p-value calculation under "
            + "arbitrary dependency structures. Journal of the American Statistical Association 115, 393–402."
    );

    /// <summary>The start of a sentence.</summary>
    public static string InWords =>
        $"The p-values of each family were combined by the Cauchy combination test ({Source}), with each capped at "
        + "0.999";

    OptionalFacts IAdjusts.Facts => OptionalFacts.Cauchy;

    void IDescribes.AddFamilyColumns(FamilyTable table, AdjustedRows rows, int column)
    {
        if (rows.Plan.Study?.Results(rows, column, 0) is { } groups)
            Array.ForEach([groups.PColumn, groups.AdjustedColumn], table.PValue);
        else
            table.PValue(
                Study.CombinedP,
                table.FollowNumbers(() => rows.Main[column].FamilyOutcomes().Select(family => family.Cauchy))
            );
    }

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary column) =>
        new()
        {
            Passage = Passage.Groups,
            Sentences = () => rows.Plan.Study is null ? [$"{InWords}."] : [],
            Citations = [Source],
        };
}
