using GenomeAdjust.Engine;
using GenomeAdjust.Groups;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.GroupSummaries;

/// <summary>The facts of each family, the results of each method, and then the columns of the features.</summary>
internal static class FamilySummaryTable
{
    public static void Write(AdjustedRows rows, TableOutput output) =>
        FamilyTable.Write(rows, Labelling.Groups, output, (table, column) => Describe(table, rows, column));

    private static void Describe(FamilyTable table, AdjustedRows rows, int column)
    {
        Round round = rows.Main[column];
        IEnumerator<FamilyOutcome> family = table.Follow(round.FamilyOutcomes);
        table.Integer("tests", () => family.Current.Tests);
        table.PValue("smallest_p", () => family.Current.Smallest);
        table.PValue("simes_p", () => rows.IfSound(column, family.Current.Simes));
        if (rows.BoundsHold)
            table.Integer("true_discoveries", () => rows.IfSound(column, family.Current.TrueDiscoveries));

        table.StartMethods();
        for (int method = 0; method < rows.Options.Methods.Count; method++)
            DescribeMethod(table, rows, column, method);
        if (rows.Plan.DecidesOnRawP)
            DescribeRawP(table, rows.Plan.Study!.Results(rows, column, method: null));

        // These come last, so that the other columns keep the places that they have in release 1.0.0.
        bool decidesAgain = rows.Plan.Study is { DecidesOnRawP: false };
        foreach ((int m, ChosenMethod chosen) in rows.Options.Methods.Index().Where(_ => decidesAgain))
            table.Integer(
                $"{chosen.Suffix}_discoveries_within_groups",
                table.FollowNumbers(() => round.MethodOutcomes(m).Select(outcome => (double)outcome.Discoveries))
            );
        foreach (IDescribes part in rows.Options.Features.At<IDescribes>())
            part.AddFamilyColumns(table, rows, column);
    }

    private static void DescribeRawP(FamilyTable table, GroupResults groups)
    {
        table.Integer("discoveries", table.FollowNumbers(() => groups.Significant.Select(rows => (double)rows.Count)));
        Array.ForEach([groups.PColumn, groups.AdjustedColumn, groups.ThresholdColumn], table.PValue);
    }

    private static void DescribeMethod(FamilyTable table, AdjustedRows rows, int column, int index)
    {
        (Method method, string name) = rows.Options.Methods[index];
        Round round = rows.Main[column];
        GroupResults? groups = rows.Plan.DecidesOnRawP ? null : rows.Plan.Study?.Results(rows, column, index);
        IEnumerator<DiscoveryCount> significant = table.Follow(() =>
            groups?.Significant
            ?? round.MethodOutcomes(index).Select(within => new DiscoveryCount(within.Discoveries, within.Cutoff))
        );
        table.Integer($"{name}_discoveries", () => significant.Current.Count);
        table.PValue($"{name}_p_cutoff", () => significant.Current.Cutoff);
        if (method.Needs != OptionalFacts.None)
            table.Number(
                $"{name}_pi0",
                table.FollowNumbers(() => round.MethodOutcomes(index).Select(outcome => outcome.Nulls.Share))
            );
        if (groups is null)
            return;
        // Any other p-value of a group is the same for all methods.
        if (rows.Plan.Study!.Plan.Source == GroupPSource.SmallestAdjusted)
            Array.ForEach([groups.PColumn, groups.AdjustedColumn], table.PValue);
        table.PValue(groups.ThresholdColumn);
    }
}
