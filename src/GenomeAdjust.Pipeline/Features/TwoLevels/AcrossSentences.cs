using GenomeAdjust.Groups;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>The two levels, for a methods section.</summary>
internal static class AcrossSentences
{
    private static readonly Citation ByLargest = new(
        "Huang et al. 2018",
        "Huang QQ, Ritchie SC, Brozynska M, Inouye M (2018). Power, false discovery rate and Winner's Curse in "
            + "eQTL studies. Nucleic Acids Research 46, e133."
    );

    private static readonly Citation ByShare = new(
        "Benjamini and Bogomolov 2014",
        "Benjamini Y, Bogomolov M (2014). Selective inference on multiple families of hypotheses. "
            + "Journal of the Royal Statistical Society, Series B 76, 297–318."
    );

    private static readonly Citation ByQuantile = new(
        Method.PermutationThreshold.Source,
        "Ongen H, Buil A, Brown AA, Dermitzakis ET, Delaneau O (2016). Fast and efficient QTL mapper for "
            + "thousands of molecular phenotypes. Bioinformatics 32, 1479–1485."
    );

    public static ReportNote Note(Study study, GroupDecision across) =>
        new()
        {
            Passage = Passage.Groups,
            Sentences = () => Sentences(study, across),
            Citations = study.Plan.Rule switch
            {
                RowRule.BetaQuantile => [ByQuantile],
                RowRule.ShareOfPassing => [ByShare],
                RowRule.LargestPassing => [ByLargest],
                _ => [],
            },
        };

    private static IEnumerable<string> Sentences(Study study, GroupDecision across)
    {
        string groupP = study.Plan.Source switch
        {
            GroupPSource.Listed => $"The p-value of each family ({Html.Clip(across.GroupP)}) was",
            GroupPSource.Combination => $"{Combination.InWords}, and the results were",
            GroupPSource.SmallestRaw => "The smallest p-value of each family was",
            _ => "The smallest adjusted p-value of each family was then",
        };
        yield return $"{groupP} adjusted across {Wording.Count(across.Groups, "family", "families")} "
            + $"{Prose.Procedures([across.Method], kind: "")}.";
        if (study.Plan.StatedGroups is not null)
            yield return "Families without a reported p-value were counted as p = 1.";
        yield return $"A test was called significant if its family passed and its {RuleOfRows(study, across)}.";
    }

    private static string RuleOfRows(Study study, GroupDecision across) =>
        study.Plan.Rule switch
        {
            RowRule.BetaQuantile => "p-value was below the family's nominal threshold: the quantile of its fitted beta "
                + (
                    across.RowLevel > across.Level || across.PassingGroups == 0
                        ? "distribution at the midpoint between the largest family p-value that passed and the "
                            + "smallest that failed"
                        : "distribution at the largest family p-value that passed"
                )
                + $" ({ByQuantile})"
                + (study.Table!.HasDegreesOfFreedom ? ", corrected for the fitted degrees of freedom" : ""),
            RowRule.ShareOfPassing =>
                $"adjusted p-value was at most α × {across.PassingGroups:N0} / {across.Groups:N0}, the share of "
                    + $"families that passed ({ByShare})",
            RowRule.RawUpToPassing => "p-value was at most the largest of those values among the families that passed",
            _ => "adjusted p-value was at most the largest of "
                + (study.Plan.Source == GroupPSource.SmallestAdjusted ? "those smallest values" : "the p-values")
                + $" among the families that passed ({ByLargest})",
        };
}
