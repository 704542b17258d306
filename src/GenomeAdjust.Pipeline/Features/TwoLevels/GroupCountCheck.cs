using GenomeAdjust.Groups;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>The correction across groups must count all that were tested.</summary>
internal static class GroupCountCheck
{
    public static void Run(AdjustedRows rows, (int Column, GroupResults Groups)[] all)
    {
        Study study = rows.Plan.Study!;

        // Permuted runs need no number of groups.
        if (study.Plan.Source == GroupPSource.SmallestRaw)
            return;
        GroupResults first = all[0].Groups;
        long counted = Math.Max(first.Grouping.Groups, first.StatedGroups);
        study.CheckCount(study.Plan.StatedGroups is null ? counted : first.Grouping.Groups, "the input");
        string? signOfFilter =
            rows.Options.StatesSizes && rows.Plan.FiltersOnResults is []
                ? "The stated sizes say that rows were filtered out"
            : all.Any(level => MayLackGroups(rows, level.Column, level.Groups)) ? "The rows seem to be filtered"
            : null;
        if (signOfFilter is not null && study is { Plan.StatedGroups: null, Table: null })
            rows.Plan.Warnings.Add(
                Concern.UncountedGroups,
                $"{signOfFilter}, but --across counts only the {counted:N0} groups that are in the input. If whole "
                    + "groups were filtered out too, far too many pass: give the number that were tested with --groups."
            );
        foreach ((int column, GroupResults groups) in all)
        {
            if (groups.P.Count(double.IsNaN) is > 0 and var empty)
                rows.Plan.Warnings.Add(
                    Concern.UncountedGroups,
                    $"--across does not count {Wording.Count(empty, "group")} without any value in "
                        + $"{Wording.Quote(rows.Plan.PColumns[column].Name)}. If such groups were tested, give "
                        + "--groups."
                );
        }
    }

    /// <summary>
    /// With effective tests a table may list just the best row of each group, so the groups' p-values decide.
    /// </summary>
    private static bool MayLackGroups(AdjustedRows rows, int column, GroupResults groups) =>
        rows.Lacks(column).HasFlag(Lack.LargeP)
        && rows.Plan.FiltersOnResults is []
        && (rows.Options.CountsItsTests || !groups.P.Any(key => key > 0.5));
}
