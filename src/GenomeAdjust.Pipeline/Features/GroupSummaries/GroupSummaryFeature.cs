using GenomeAdjust.Engine;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Features.EffectiveTests;
using GenomeAdjust.Pipeline.Features.Filtering;
using GenomeAdjust.Pipeline.Features.Inflation;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Moments;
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
    private static readonly Option Option = Option.Value(
        Topic.Families,
        "--group-summary",
        "FILE",
        "Write a row for each family."
    );

    public static FeatureKind Kind { get; } = new([Option], Read);

    public override IEnumerable<SideOutput> Outputs =>
        [
            new SideTable(path, (rows, output) =>
                FamilyTable.Write(rows, Labelling.Groups, output, (table, column) => Describe(table, rows, column))
            ),
        ];

    public override Need Needs => Need.FamilyOutcomes;

    public override JobOptions Settle(JobOptions options, Surroundings surroundings) =>
        GroupTableFeature.TableOf(options) is not null && options.Find<TwoLevelFeature>() is not null
            ? options.Replacing(this, new GroupTableSummary(path))
            : options;

    private static GroupSummaryFeature? Read(Arguments given, JobOptions options)
    {
        // Without --across, the combined p-values would show nowhere else.
        bool isImplied = given.Has(TwoLevelFeature.AcrossOption)
            ? options.Output is not null
            : given.Has(AcatFeature.Option);
        return (given.Text(Option) ?? (isImplied ? options.BesideOutput("groups", Option) : null)) is { } path
            ? new(path)
            : null;
    }

    private static void Describe(FamilyTable table, AdjustedRows rows, int column)
    {
        Round round = rows.Main[column];
        TwoLevelFeature? twoLevel = rows.Options.Find<TwoLevelFeature>();
        IEnumerator<FamilyOutcome> family = table.Follow(round.FamilyOutcomes);
        table.Integer("tests", () => family.Current.Tests);
        table.PValue("smallest_p", () => family.Current.Smallest);
        table.PValue("simes_p", () => rows.IfSound(column, family.Current.Simes));
        if (rows.BoundsHold)
            table.Integer("true_discoveries", () => rows.IfSound(column, family.Current.TrueDiscoveries));
        if (rows.Options.Find<GenomicControlFeature>() is { } control)
        {
            foreach (int own in rows.ColumnsOfFamily(column))
                table.Number(
                    rows.Plan.IsPooled ? $"lambda_{rows.Plan.PColumns[own].Name}" : "lambda",
                    table.FollowNumbers(() => control.Lambdas(rows, own))
                );
        }
        bool isAcat = rows.Options.Find<AcatFeature>() is not null;
        void Add(GroupColumn added) => table.PValue(added.Name, table.FollowNumbers(added.Keys));
        foreach ((int m, (Method method, string name)) in rows.Options.Methods.Index())
        {
            GroupResults? groups = twoLevel?.Results(rows, column, m);
            IEnumerator<DiscoveryCount> significant = table.Follow(() =>
                groups?.Significant
                ?? round.MethodOutcomes(m).Select(within => new DiscoveryCount(within.Discoveries, within.Cutoff))
            );
            table.Integer($"{name}_discoveries", () => significant.Current.Count);
            table.PValue($"{name}_p_cutoff", () => significant.Current.Cutoff);
            if (method.Needs != OptionalFacts.None)
                table.Number(
                    $"{name}_pi0",
                    table.FollowNumbers(() => round.MethodOutcomes(m).Select(outcome => outcome.Nulls.Share))
                );
            if (groups is not null)
                Array.ForEach<GroupColumn>(
                    isAcat ? [groups.ThresholdColumn] : [groups.PColumn, groups.AdjustedColumn, groups.ThresholdColumn],
                    Add
                );
        }

        // These come last, so that the other columns keep the places that they have in release 1.0.0.
        foreach ((int m, ChosenMethod chosen) in rows.Options.Methods.Index().Where(_ => twoLevel is not null))
            table.Integer(
                $"{chosen.Suffix}_discoveries_within_groups",
                table.FollowNumbers(() => round.MethodOutcomes(m).Select(outcome => (double)outcome.Discoveries))
            );
        if (rows.Options.Find<EffectiveTestsFeature>() is not null)
            table.Number(
                "effective_tests",
                table.FollowNumbers(() =>
                    round.Plan.Counts.Select((count, number) => round.Adjustment.Multiplier(number, count))
                )
            );
        if (rows.Options.Find<FilterFeature>() is not null)
            FilterFeature.Describe(table, rows, column);
        if (isAcat && twoLevel?.Results(rows, column, 0) is { } combined)
            Array.ForEach([combined.PColumn, combined.AdjustedColumn], Add);
        else if (isAcat)
            table.PValue(AcatFeature.Column, () => family.Current.Cauchy);
    }
}
