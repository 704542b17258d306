using GenomeAdjust.Learning;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.LearntWeights;

/// <summary>The covariate and the folds must not come from the results, and must leave something to learn.</summary>
internal sealed class LearningCheck(LearningColumns columns) : IPlans, IJudges
{
    void IPlans.CheckInput(JobPlan plan, Input input, Table table)
    {
        bool IsOutcome(NamedColumn named) => plan.PColumns.Any(column => plan.Roles.IsOutcome(column, named.Name));
        if (columns.StatedFolds is { } folds && IsOutcome(folds))
            throw Fault.Usage(
                $"{folds.NamedBy}: {Wording.Quote(folds.Name)} is a result of the tests, and the folds must not depend "
                    + "on those. Take the chromosome, or the number of an LD block."
            );
        if (IsOutcome(columns.Covariate))
            Refuse(plan, columns.Covariate, "is a result of the tests, such as their effect, statistic or p");
    }

    void IJudges.Judge(ScannedRows rows)
    {
        static bool NamesVariants(string name) =>
            RoleNames.First(RoleNames.Variants, [name]) is not null && RoleNames.Plain(name) != "id";
        if (columns.Folds(rows.Plan) is { Basis: FoldBasis.Ids } folds && folds.Columns.Any(NamesVariants))
            rows.Plan.Warnings.Add(
                Concern.LinkedFolds,
                $"The rows are variants without a chromosome, so the folds come from {folds.InWords}. Linked variants "
                    + "then set each other's weights, and the error rate may be too high. Give --folds a column that "
                    + "they share."
            );
    }

    /// <summary>Given what came of each family that has tests.</summary>
    public static void OfLessons(ScannedRows rows, LearningColumns columns, int column, Lesson[] lessons)
    {
        NamedColumn covariate = columns.Covariate;
        string p = rows.Plan.IsPooled ? "the pool" : Wording.Quote(rows.Plan.PColumns[column].Name);
        if (OutcomeBins.Prevail(lessons))
            Refuse(rows.Plan, covariate, $"follows {p}: some of its values never come with a large p-value");
        void Warn(Lesson lesson, string cause)
        {
            if (lessons.Count(one => one == lesson) is > 0 and var count)
                rows.Plan.Warnings.Add(
                    Concern.UnweightedFamilies,
                    $"{covariate.NamedBy}: every weight of {p} is 1"
                        + (rows.Options.IsGrouped ? $" in {count:N0} of {lessons.Length:N0} families" : "")
                        + $", since {cause}"
                );
        }

        Warn(
            Lesson.OneBin,
            $"{Wording.Quote(covariate.Name)} makes just one bin. Numbers need 2,000 tests, and a word needs 50."
        );
        Warn(
            Lesson.OneFold,
            $"{columns.Folds(rows.Plan).InWords} puts all tests in one fold. Numbers that differ by 5 share one. Give "
                + "--folds a column that numbers independent blocks of tests 1, 2, 3 and so on."
        );
    }

    private static void Refuse(JobPlan plan, NamedColumn covariate, string sign) =>
        plan.RefuseUnlessAccepted(
            Concern.DependentCovariate,
            $"{covariate.NamedBy}: {Wording.Quote(covariate.Name)} {sign}. Then noise passes, and no error rate "
                + "holds. Take a column that was fixed before the results, such as the mean count or the allele "
                + "frequency."
        );
}
