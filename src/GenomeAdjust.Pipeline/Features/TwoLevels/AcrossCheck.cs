using GenomeAdjust.Groups;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>Names each way in which the upper level does something other than the user may expect.</summary>
internal sealed class AcrossCheck : IJudges, IReviews
{
    void IJudges.Judge(ScannedRows rows)
    {
        Study study = rows.Plan.Study!;
        (TwoLevelPlan plan, GroupTable? table, AcrossGroups? ofTable) = (study.Plan, study.Table, study.OfTable);
        if (study.HasDefaultMethod && table is { Fits: null, UnusedShape: null } && !plan.IsSelective)
            rows.Plan.Warnings.Add(
                Concern.NoShapes,
                $"{table.Table.File.Name} has no beta shapes, so there are no thresholds from permutations. "
                    + "The rows are decided by bonferroni within each group, which finds fewer. -m bonferroni "
                    + "confirms that."
            );
        if (plan.LeavesPi0Out)
            rows.Plan.Warnings.Add(
                Concern.NoNullShare,
                $"--across {plan.Across}: pi0 cannot be estimated from Cauchy combinations, which are not "
                    + "uniform near 1. It is taken as 1, which gives BH; --pi0 sets another value."
            );
        if (table is { UnusedShape: { } shape })
            rows.Plan.Warnings.Add(
                Concern.UnusedShapes,
                $"{Wording.Quote(shape)} of {table.Table.File.Name} is not used: thresholds from permutations need "
                    + "both shapes and the fitted p-value, such as 'pval_beta'. The rows are decided by "
                    + $"{rows.Options.Methods[0].Method}."
            );
        if (
            plan.StatedGroups is null
            && ofTable is not null
            && ColumnTally.AreFiltered(ofTable.Groups, ofTable.P.Where(key => !double.IsNaN(key)).Max())
        )
            rows.Plan.Warnings.Add(
                Concern.UncountedGroups,
                $"{table!.Table.File.Name} has no large p-values. If groups were filtered out, far too many "
                    + "pass: give the number that were tested with --groups."
            );
    }

    ColumnSummary IReviews.Review(ColumnSummary column, AdjustedRows rows)
    {
        TwoLevelPlan plan = rows.Plan.Study!.Plan;
        foreach (int? method in rows.Plan.Deciding)
        {
            AcrossGroups across = rows.Plan.Study.Results(rows, column.Index, method).Across;
            if (across.Total.WithoutPi0 > 0)
                rows.Plan.Warnings.Add(
                    Concern.NoNullShare,
                    $"--across {plan.Across}: pi0 cannot be estimated, as too few groups have a large p-value. It is "
                        + "taken as 1, which gives BH."
                );
            if (!plan.Across.Needs.HasFlag(OptionalFacts.Pi0) || plan.Pi0.Stated is not null)
                continue;
            double[] tested = Array.FindAll(across.P, key => !double.IsNaN(key));
            if (UnevenNulls.Find($"--across {plan.Across}", across.Total.Outcome.Nulls.Share, tested) is { } uneven)
                rows.Plan.Warnings.Add(uneven);
        }

        return column;
    }
}
