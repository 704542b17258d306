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

    private TwoLevelResult Decide()
    {
        double[] groupP = GroupP();
        long tested = Math.Max(design.Groups ?? 0, MissingKeys.CountPresent(groupP));
        if (design.Groups < tested || OptionRules.SizeFault(design.Across, tested) is not null)
            throw new ArgumentException(
                OptionRules.SizeFault(design.Across, tested)
                    ?? $"Groups is {design.Groups}, but {tested} have a p-value."
            );
        var across = AcrossGroups.InMemory(
            groupP,
            AcrossGroups.Adjustment(
                design.Across,
                options.Alpha,
                design.Acat ? AcrossGroups.Pi0ForCauchy(options.Pi0Rule) : options.Pi0Rule,
                tested
            ),
            round.Workers
        );

        double[] adjusted = round.ReadAll();
        double[] raw = new double[adjusted.Length];
        round.Input(0).ReadKeys(0, raw);
        bool[] significant;
        double[] thresholds;
        if (design.Fits.IsEmpty)
        {
            double level = across.RowLevel(design.Selective);
            significant = [.. groupOfRow.Select((group, row) => adjusted[row] <= level && across.Passes(group))];
            thresholds = RawThresholds(across, level, raw, significant);
        }
        else
        {
            thresholds = across.Thresholds(group => design.Fits.Span[group], round.Workers);
            significant =
            [
                .. groupOfRow.Select((group, row) => raw[row] <= across.LimitBelow(thresholds[group], group)),
            ];
        }
        return new TwoLevelResult
        {
            Adjusted = OnScale(adjusted),
            Significant = significant,
            GroupP = OnScale(groupP),
            GroupAdjusted = OnScale(across.Adjusted),
            Thresholds = OnScale(thresholds),
        };
    }

    /// <summary>
    /// A group without p-values was tested where sizes are stated or it is listed, and then has the p-value 1.
    /// </summary>
    private double[] GroupP()
    {
        if (!design.GroupP.IsEmpty)
            return PinnedInput.ToKeys(design.GroupP.Span, nameof(design), options.Scale);
        bool countsEmpty = options.Tests is not null || design.Groups is not null || !design.EffectiveTests.IsEmpty;
        IEnumerable<double> keys = design.Acat
            ? round.FamilyOutcomes().Select(family => family.Cauchy)
            : round.MethodOutcomes(0).Select(outcome => outcome.SmallestAdjusted);
        return [.. keys.Take(groupCount).Select(key => double.IsNaN(key) && countsEmpty ? 1 : key)];
    }

    private double[] RawThresholds(AcrossGroups across, double level, double[] raw, bool[] significant)
    {
        MethodOutcome[] found =
        [
            .. round.MethodOutcomes(0).Select(outcome => outcome with { Discoveries = 0, Cutoff = double.NaN }),
        ];
        foreach ((int row, int group) in groupOfRow.Index().Where(row => significant[row.Index]))
            found[group] = found[group].Merge(MethodOutcome.None with { Discoveries = 1, Cutoff = raw[row] });
        return
        [
            .. across.P.Select(
                (_, group) => RawThreshold.Of(round, 0, group, across.Passes(group) ? level : double.NaN, found[group])
            ),
        ];
    }

    private double[] OnScale(double[] keys)
    {
        Scales.FromKeys(keys, options.Scale);
        return keys;
    }
}
