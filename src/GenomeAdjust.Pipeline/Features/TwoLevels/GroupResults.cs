using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Groups;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>A column of p-values with a key for each group.</summary>
internal sealed record GroupColumn(string Name, Func<double[]> Keys);

/// <summary>
/// Both levels of a study, for one p column and one way of deciding its rows. With a group table the groups are its
/// rows, and otherwise the job's families. Each part is worked out when it is first needed.
/// </summary>
/// <param name="study">The options.</param>
/// <param name="rows">The job.</param>
/// <param name="column">The index of the p column.</param>
/// <param name="method">That of the method within groups; null for the permutation thresholds.</param>
internal sealed class GroupResults(TwoLevelFeature study, AdjustedRows rows, int column, int? method)
{
    /// <summary>For a shard: [p column][method], by family.</summary>
    private static readonly Slot<DiscoveryCount> Counted = new("significant");

    /// <summary>-1 for a family that the table does not list; null where the groups are the families.</summary>
    private readonly int[]? groupOfFamily = study.Table?.GroupOfEachFamily(rows);

    public AcrossGroups Across => study.OfTable ?? Once("across", () => new AcrossGroups(Round, new(() => P)));

    /// <summary>The p-value of each group as its rows give it.</summary>
    public double[] P => Once("p", PFromRows);

    /// <summary>The round in which each group is a test, where the rows give their p-values.</summary>
    public Round Round =>
        rows.RoundOver(
            $"across{column}.{method}",
            AcrossGroups.Adjustment(study.Across.Method, rows.Options.Alpha, study.Pi0(rows.Options), StatedGroups),
            () => P
        );

    /// <summary>The number of groups to correct for, or 0 where that is the number with a p-value.</summary>
    public long StatedGroups
    {
        get
        {
            // A file without rows has no label, though it is a group of its own.
            long emptyFiles = rows.Options is { PerFile: true, By: [] }
                ? rows.Shards.SelectMany(shard => shard.InputSpans).Count(input => input is { Count: 0, Input.Parts: 1 })
                    + rows.Plan.Inputs.Blank.Count
                : 0;
            return study.StatedGroups ?? (CountsEmptyGroups ? Count + emptyFiles : 0);
        }
    }

    public int Count => study.Table?.Count ?? rows.Families;

    public DiscoveryCount[] Significant =>
        Once("significant", () => study.Thresholds?.Significant(rows) ?? ByGroup(OfEachFamily(), DiscoveryCount.None));

    public GroupColumn PColumn => new(PName, () => Across.P);

    public GroupColumn AdjustedColumn => new($"{PName}_{study.Across.Suffix}", () => Across.Adjusted);

    public GroupColumn ThresholdColumn =>
        new(study.Table is null ? $"{Suffix}_p_threshold" : "pval_nominal_threshold", () =>
            study.Thresholds?.Values ?? Once("thresholds", RawThresholds)
        );

    public GroupDecision Decision =>
        new(study.Across.Method, Across.Groups, Across.Passing, Across.Cutoff)
        {
            RowLevel = method is null ? Across.Midpoint() : Level,
            GroupP = PName,
            Pi0 = Across.Total.Outcome.Nulls.Share,
        };

    private bool IsAcat => rows.Options.Find<AcatFeature>() is not null;

    private string Suffix => rows.Options.Methods[method!.Value].Suffix;

    private string PName => study.Table?.PName ?? (IsAcat ? AcatFeature.Column : $"{Suffix}_group_p");

    private double Level => Across.RowLevel(study.IsSelective);

    /// <summary>
    /// Whether a group without p-values was tested and had them all filtered out, so that its own is 1.
    /// </summary>
    private bool CountsEmptyGroups =>
        rows.Options.StatesSizes
        || rows.Options.EffectiveColumn is not null
        || rows.Plan.FiltersOnResults is not []
        || study.StatedGroups is not null
        || study.Table is not null;

    public int GroupOf(int family) => groupOfFamily?[family] ?? family;

    /// <summary>
    /// Where a group's p-value is its smallest adjusted one, no row of a failing group can reach the default level.
    /// </summary>
    public Verdict Verdict() =>
        study.Thresholds?.Verdict(rows)
        ?? new Verdict(column, method, Level)
        {
            Limits =
                study is { Table: null, IsSelective: false } && !IsAcat
                    ? null
                    : [.. Enumerable.Range(0, rows.Families).Select(LevelOf)],
        };

    public void CountRows(Shard shard) =>
        shard.Slots.Put<DiscoveryCount>(
            Counted[column][method!.Value],
            DiscoveryCount.Find(rows, shard, column, method.Value)
        );

    private T Once<T>(string part, Func<T> make)
        where T : class => rows.Once($"groups{column}.{method}-{part}", make);

    private double LevelOf(int family) =>
        GroupOf(family) is >= 0 and var group && Across.Passes(group) ? Level : double.NaN;

    private double[] PFromRows()
    {
        Round main = rows.Main[column];
        IEnumerable<double> ofFamilies = IsAcat
            ? main.FamilyOutcomes().Select(family => family.Cauchy)
            : main.MethodOutcomes(method!.Value).Select(outcome => outcome.SmallestAdjusted);
        double[] keys = ByGroup(ofFamilies, double.NaN);
        for (int group = 0; CountsEmptyGroups && group < keys.Length; group++)
            keys[group] = double.IsNaN(keys[group]) ? 1 : keys[group];
        return keys;
    }

    private DiscoveryCount[] OfEachFamily() =>
        rows
            .Shards.SelectMany(
                _ => rows.ColumnsOfFamily(column),
                (shard, own) => shard.Slots.Get(Counted[own][method!.Value]).ToArray()
            )
            .Aggregate((all, more) => [.. all.Zip(more, (a, b) => a.Plus(b))]);

    private double[] RawThresholds()
    {
        Round main = rows.Main[column];
        DiscoveryCount[] significant = Significant;
        double Threshold(MethodOutcome within, int family) =>
            GroupOf(family) is >= 0 and var group
                ? RawThreshold.Of(
                    main,
                    method!.Value,
                    family,
                    LevelOf(family),
                    within with
                    {
                        Discoveries = significant[group].Count,
                        Cutoff = significant[group].Cutoff,
                    }
                )
                : double.NaN;
        return ByGroup(main.MethodOutcomes(method!.Value).Select(Threshold), double.NaN);
    }

    private T[] ByGroup<T>(IEnumerable<T> ofFamilies, T withoutRows)
    {
        var values = new T[Count];
        Array.Fill(values, withoutRows);
        foreach ((int family, T value) in ofFamilies.Take(rows.Families).Index())
        {
            if (GroupOf(family) is >= 0 and var group)
                values[group] = value;
        }
        return values;
    }
}
