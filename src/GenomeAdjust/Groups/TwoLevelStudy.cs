using GenomeAdjust.Engine;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Groups;

/// <summary>A library call in two levels, once the rows have been adjusted within their groups.</summary>
internal sealed class TwoLevelStudy(
    Round round,
    int[] groupOfRow,
    int groupCount,
    TwoLevelDesign design,
    AdjustOptions options
)
{
    public static TwoLevelResult Run(ReadOnlySpan<double> p, int[] groups, TwoLevelDesign design, AdjustOptions options)
    {
        int count = TwoLevelRules.CountGroups(groups, design);
        TwoLevelRules.Check(p, groups, count, design, options);
        MethodSettings settings = design.EffectiveTests.IsEmpty
            ? options.Settings
            : options.Settings with
            {
                EffectiveTests = group => design.EffectiveTests.Span[group],
            };
        Adjustment adjustment = settings.For([design.Within], design.Acat ? OptionalFacts.Cauchy : OptionalFacts.None);
        return new LibraryRound(adjustment, options)
        {
            Families = Math.Max(1, count),
            FamilyOfRow = groups,
            CheckCounts = counts => TwoLevelRules.CheckSizes(counts, design, options),
        }.Run(p, round => new TwoLevelStudy(round, groups, count, design, options).Decide());
    }

    private TwoLevelPlan Plan() =>
        new(design.Across, options.Alpha, options.Pi0Rule)
        {
            AreCombined = design.Acat,
            ListedP = design.GroupP.IsEmpty
                ? null
                : PinnedInput.ToKeys(design.GroupP.Span, nameof(design), options.Scale),
            Fits = design.Fits.IsEmpty ? null : design.Fits.ToArray(),
            IsSelective = design.Selective,
            StatedGroups = design.Groups,
            KnowsOfEmptyGroups = options.Tests is not null || !design.EffectiveTests.IsEmpty,
        };

    private TwoLevelResult Decide()
    {
        TwoLevelPlan plan = Plan();
        var grouping = new Grouping(groupCount);
        double[] groupP = plan.GroupP(round, 0, grouping);
        TwoLevelRules.CheckGroups(MissingKeys.CountPresent(groupP), design);
        var across = AcrossGroups.InMemory(plan, groupP, round.Workers);

        double[] adjusted = round.ReadAll();
        double[] raw = new double[adjusted.Length];
        round.Input(0).ReadKeys(0, raw);
        double[] compared = plan.Rule == RowRule.BetaQuantile ? raw : adjusted;
        bool[] significant = [.. groupOfRow.Select((group, row) => compared[row] <= across.Limit(group))];

        DiscoveryCount[] found = grouping.Gather([], withoutRows: DiscoveryCount.None);
        foreach ((int row, int group) in groupOfRow.Index().Where(row => significant[row.Index]))
            found[group] = found[group].Plus(new(1, raw[row]));
        double[] thresholds = across.Thresholds(round, 0, grouping, found);
        return new TwoLevelResult
        {
            Adjusted = OnScale(adjusted),
            Significant = significant,
            GroupP = OnScale(groupP),
            GroupAdjusted = OnScale(across.Adjusted),
            Thresholds = OnScale(thresholds),
        };
    }

    private double[] OnScale(double[] keys)
    {
        Scales.FromKeys(keys, options.Scale);
        return keys;
    }
}
