using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Groups;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Levels;

/// <summary>A column of p-values with a key for each group.</summary>
internal sealed record GroupColumn(string Name, Func<double[]> Keys);

/// <summary>
/// Both levels of a study, for one p column and one way of deciding its rows. With a group table the groups are its
/// rows, and otherwise the job's families. Each part is worked out when it is first needed.
/// </summary>
/// <param name="study">Its plan.</param>
/// <param name="rows">The job.</param>
/// <param name="column">The index of the p column.</param>
/// <param name="method">That of the method within groups; null where the raw p-values decide.</param>
internal sealed class GroupResults(Study study, AdjustedRows rows, int column, int? method)
{
    /// <summary>For a shard: [p column][method], by family.</summary>
    private static readonly Slot<DiscoveryCount> Counted = new("significant");

    public Grouping Grouping { get; } =
        study.Table is { } table ? new(table.Count, table.GroupOfEachFamily(rows)) : new(rows.Families);

    public AcrossGroups Across => study.OfTable ?? Once("across", () => new AcrossGroups(Plan, Round, new(() => P)));

    /// <summary>The p-value of each group as its rows give it.</summary>
    public double[] P => Once("p", () => Plan.GroupP(rows.Main[column], method ?? 0, Grouping));

    /// <summary>The round in which each group is a test, where the rows give their p-values.</summary>
    public Round Round =>
        rows.RoundOver($"across{column}.{method}", Plan.Adjustment(StatedGroups, rows.Settings.PermutedRuns), () => P);

    /// <summary>The number of groups to correct for, or 0 where that is the number with a p-value.</summary>
    public long StatedGroups
    {
        get
        {
            // A file without rows has no label, though it is a group of its own.
            long emptyFiles = rows.Options is { PerFile: true, By: [] }
                ? rows.Shards.Sum(shard => shard.InputSpans.Count(input => input is { Count: 0, Input.Parts: 1 }))
                    + rows.Plan.Inputs.Blank.Count
                : 0;
            return Plan.StatedGroups ?? (Plan.CountsEmptyGroups ? Grouping.Groups + emptyFiles : 0);
        }
    }

    public DiscoveryCount[] Significant =>
        Once("significant", () =>
            study.DecidesInScan
                ? ThresholdScan.Found(rows, Grouping.Groups)
                : Grouping.Gather(OfEachFamily(), withoutRows: DiscoveryCount.None)
        );

    public GroupColumn PColumn => new(PName, () => Across.P);

    public GroupColumn AdjustedColumn => new($"{PName}_{study.Suffix}", () => Across.Adjusted);

    public GroupColumn ThresholdColumn =>
        new(study.Table is null ? $"{Prefix}p_threshold" : "pval_nominal_threshold", () =>
            Once("thresholds", () => Across.Thresholds(rows.Main[column], method ?? 0, Grouping, Significant))
        );

    public GroupDecision Decision =>
        new(Plan.Across, Across.Groups, Across.Passing, Across.Cutoff)
        {
            RowLevel = Across.Level,
            GroupP = PName,
            Pi0 = Across.Total.Outcome.Nulls.Share,
        };

    private TwoLevelPlan Plan => study.Plan;

    private string Prefix => method is { } index ? $"{rows.Options.Methods[index].Suffix}_" : "";

    private string PName => study.Table?.PName ?? (Plan.AreCombined ? Study.CombinedP : $"{Prefix}group_p");

    /// <summary>
    /// Where a group's p-value is the smallest of its rows', no row of a failing group can reach the usual level.
    /// </summary>
    public Verdict Verdict()
    {
        AcrossGroups across = Across;
        if (
            Plan.Rule == RowRule.RawUpToPassing
            || study is { Table: null, Plan: { Source: GroupPSource.SmallestAdjusted, Rule: RowRule.LargestPassing } }
        )
            return new(column, method, across.Level);
        double level = method is null
            ? Enumerable.Range(0, Grouping.Groups).Select(across.Limit).Aggregate(double.MaxNumber)
            : across.Level;
        return new(column, method, level)
        {
            Limits = [.. Enumerable.Range(0, rows.Families).Select(Grouping.Of).Select(across.Limit)],
        };
    }

    public void CountRows(Shard shard) =>
        shard.Slots.Put<DiscoveryCount>(
            Counted[column][method ?? 0],
            new ShardVerdict(rows, shard, rows.Verdict(column, method)).Count()
        );

    private T Once<T>(string part, Func<T> make)
        where T : class => rows.Once($"groups{column}.{method}-{part}", make);

    private DiscoveryCount[] OfEachFamily() =>
        rows
            .Shards.SelectMany(
                _ => rows.ColumnsOfFamily(column),
                (shard, own) => shard.Slots.Get(Counted[own][method ?? 0]).ToArray()
            )
            .Aggregate((all, more) => [.. all.Zip(more, (a, b) => a.Plus(b))]);
}
