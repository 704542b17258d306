using GenomeAdjust.Engine;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Features.Inflation;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.GroupSummaries;

/// <summary>
/// A table with a row for each family. A correction across groups implies one beside the main output.
/// </summary>
internal sealed class GroupSummaryFeature(string path) : Feature
{
    private static readonly Option Option = Option.Value("--group-summary", "FILE", "Write a row for each family.");

    public static FeatureKind Kind { get; } =
        new(
            [Option],
            (given, options) =>
                given.Text(Option) is { } path ? new GroupSummaryFeature(path)
                : given.Has(TwoLevelFeature.AcrossOption) && options.Output is not null
                    ? new GroupSummaryFeature(options.BesideOutput("groups", Option))
                : null
        );

    public override IEnumerable<SideOutput> Outputs =>
        [
            new SideTable(
                path,
                (rows, output) =>
                    FamilyTable.Write(rows, Labelling.Groups, output, (table, column) => Describe(table, rows, column))
            ),
        ];

    public override Need Needs => Need.FamilyOutcomes;

    private static void Describe(FamilyTable table, AdjustedRows rows, int column)
    {
        Round round = rows.Main[column];
        TwoLevelFeature? twoLevel = rows.Options.Find<TwoLevelFeature>();
        IEnumerator<FamilyOutcome> family = table.Follow(round.FamilyOutcomes);
        table.Integer("tests", () => family.Current.Tests);
        table.PValue("smallest_p", () => family.Current.Smallest);
        table.PValue("simes_p", () => family.Current.Simes);
        if (round.Adjustment.RanksPValues)
            table.Integer("true_discoveries", () => family.Current.TrueDiscoveries);
        if (rows.Options.Find<GenomicControlFeature>() is { } control)
            table.Number("lambda", table.FollowNumbers(() => control.Lambdas(rows, column)));
        foreach ((int m, (Method method, string name)) in rows.Options.Methods.Index())
        {
            IEnumerator<SignificantRows> significant = table.Follow(() =>
                twoLevel is null
                    ? round.MethodOutcomes(m).Select(within => new SignificantRows(within.Discoveries, within.Cutoff))
                    : TwoLevelFeature.RowsOfEachGroup(rows, column, m)
            );
            table.Integer($"{name}_discoveries", () => significant.Current.Count);
            table.PValue($"{name}_p_cutoff", () => significant.Current.Cutoff);
            if (method.Needs != OptionalFacts.None)
                table.Number(
                    $"{name}_pi0",
                    table.FollowNumbers(() => round.MethodOutcomes(m).Select(outcome => outcome.Nulls.Share))
                );
            if (twoLevel is null)
                continue;
            table.PValue($"{name}_group_p", table.FollowNumbers(() => twoLevel.GroupPValues(rows, column, m)));
            table.PValue(
                $"{name}_group_p_{twoLevel.Across.Suffix}",
                table.FollowNumbers(() => twoLevel.Adjusted(rows, column, m))
            );
            table.PValue($"{name}_p_threshold", () => significant.Current.Cutoff);
        }

        // These come last, so that the other columns keep the places that they have in release 1.0.0.
        foreach ((int m, ChosenMethod chosen) in rows.Options.Methods.Index().Where(_ => twoLevel is not null))
            table.Integer(
                $"{chosen.Suffix}_discoveries_within_groups",
                table.FollowNumbers(() => round.MethodOutcomes(m).Select(outcome => (double)outcome.Discoveries))
            );
    }
}
