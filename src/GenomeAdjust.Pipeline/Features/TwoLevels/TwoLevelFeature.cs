using System.Text.Json.Nodes;
using GenomeAdjust.Groups;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Features.Assumptions;
using GenomeAdjust.Pipeline.Features.Inflation;
using GenomeAdjust.Pipeline.Features.Reject;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>
/// The hierarchical correction of QTL studies. Each group has a p-value, and these are adjusted across the groups. What
/// passes there sets the level for the rows of the groups that pass.
/// </summary>
/// <param name="across">The method across the groups.</param>
/// <param name="statedGroups">How many groups were tested, where some were filtered out.</param>
/// <param name="isSelective">Whether that level is Benjamini and Bogomolov's.</param>
internal sealed class TwoLevelFeature(ChosenMethod across, long? statedGroups, bool isSelective) : Feature
{
    public static readonly Option AcrossOption = Option.Value(
        Topic.TwoLevels,
        "--across",
        "METHOD",
        "Give each group of --by one p-value, and adjust those by this method."
    );
    private static readonly Option GroupsOption = Option.Value(
        Topic.TwoLevels,
        "--groups",
        "G",
        "For --across: the number of groups tested, where whole groups were filtered out."
    );
    private static readonly Option SelectiveOption = Option.Flag(
        Topic.TwoLevels,
        "--selective",
        "For --across: test the rows at alpha times the share of groups that pass (Benjamini-Bogomolov)."
    );

    public static FeatureKind Kind { get; } =
        new([AcrossOption, GroupsOption, SelectiveOption], (given, _) => Read(given));

    public ChosenMethod Across => across;

    public long? StatedGroups => statedGroups;

    public bool IsSelective => isSelective;

    public GroupTable? Table { get; private init; }

    /// <summary>The upper level, where the table gives the groups' p-values.</summary>
    public AcrossGroups? OfTable { get; private init; }

    /// <summary>Not null where they decide the rows.</summary>
    public PermutationThresholds? Thresholds { get; private init; }

    /// <summary>Whether the rows fall to Bonferroni's method, because the table has no beta distributions.</summary>
    private bool HasDefaultMethod { get; init; }

    public override IEnumerable<Method> Methods =>
        Thresholds is null ? [across.Method] : [across.Method, Method.PermutationThreshold];

    public override Need Needs =>
        Thresholds is null ? Need.Rows | Need.FamilyOutcomes | Need.EmptiedGroups : Need.Discoveries;

    public override IEnumerable<Stage<AdjustedRows>> StagesAfter =>
        [
            .. OfTable is null
                ? [Stage.Once<AdjustedRows>("across", AdjustGroups)]
                : Array.Empty<Stage<AdjustedRows>>(),
            .. Thresholds is null
                ? [Stage.ByShard<AdjustedRows>("thresholds", CountRows)]
                : Array.Empty<Stage<AdjustedRows>>(),
        ];

    public GroupResults Results(AdjustedRows rows, int column, int? method) => new(this, rows, column, method);

    /// <summary>Whether the method across the groups would estimate pi0, and their p-values do not allow it.</summary>
    public bool LeavesPi0Out(JobOptions options) =>
        across.Method.Needs.HasFlag(OptionalFacts.Pi0)
        && options.Pi0.Stated is null
        && (options.Find<AcatFeature>() is not null || GroupTableFeature.TableOf(options)?.PName == AcatFeature.Column);

    public Pi0Rule Pi0(JobOptions options) =>
        LeavesPi0Out(options) ? AcrossGroups.Pi0ForCauchy(options.Pi0) : options.Pi0;

    public override IEnumerable<string> Faults(JobOptions options)
    {
        if (!options.IsGrouped)
            yield return "--across corrects across groups. Name them with --by or --per-file.";
        if (across.Method == Method.Permutation)
            yield return "--across cannot be westfall-young: the permutations are of rows, not of groups.";
        if (options.AllMethods.Contains(Method.LocalFdr))
            yield return "A local false discovery rate is no p-value, so lfdr can be neither level of --across.";
        if (Table is not null && Thresholds is null && options.Methods.Count > 1)
            yield return "With --group-table and without its beta shapes, one method within groups decides the rows. "
                + "Give --method just one.";
        if (OfTable is not null && options.Find<GenomicControlFeature>() is not null)
            yield return "The p-values of --group-table come from the statistics as they were, so they cannot follow "
                + "--genomic-control.";
    }

    /// <summary>
    /// Without thresholds the rows need a method, which is Bonferroni's unless one is named. With them, a table that
    /// would get no new column gets the decisions.
    /// </summary>
    public override JobOptions Settle(JobOptions options, Surroundings surroundings)
    {
        if (GroupTableFeature.TableOf(options) is not { } table)
            return options;
        CheckCount(table.PName is null ? table.Count : table.P.Count(key => !double.IsNaN(key)), table.Table.File.Name);
        AcrossGroups? ofTable = table.PName is null
            ? null
            : AcrossGroups.InMemory(
                [.. table.P],
                AcrossGroups.Adjustment(across.Method, options.Alpha, Pi0(options), statedGroups ?? 0),
                surroundings.Workers
            );
        bool hasThresholds = table.Fits is not null && !isSelective;
        options = options.Replacing(
            this,
            new TwoLevelFeature(across, statedGroups, isSelective)
            {
                Table = table,
                HasDefaultMethod = options.Methods is [] && table is { Fits: null, UnusedShape: null } && !isSelective,
                OfTable = ofTable,
                Thresholds = hasThresholds ? new PermutationThresholds(table, ofTable!, surroundings.Workers) : null,
            }
        ) with
        {
            DecidesOnRawP = hasThresholds,
        };
        return options switch
        {
            { Methods: not [] } => options,
            _ when !hasThresholds => options with { Methods = [ChosenMethod.Called(Method.Bonferroni.Name)] },
            { Output: not null } when options.Find<RejectFeature>() is null => options with
            {
                Features = [.. options.Features, new RejectFeature()],
            },
            _ => options,
        };
    }

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) =>
        Table is not null && plan.PColumns.Length > 1
            ? throw Fault.Usage(
                "--group-table has one row for each group, and so describes one p column. Choose it with -p."
            )
        : Thresholds is null ? []
        : [Thresholds.Scan()];

    public override void Judge(ScannedRows rows)
    {
        if (HasDefaultMethod)
            rows.Plan.Warnings.Add(
                Concern.NoShapes,
                $"{Table!.Table.File.Name} has no beta shapes, so there are no thresholds from permutations. "
                    + "The rows are decided by bonferroni within each group, which finds fewer. -m bonferroni "
                    + "confirms that."
            );
        if (LeavesPi0Out(rows.Options))
            rows.Plan.Warnings.Add(
                Concern.NoNullShare,
                $"--across {across.Method}: pi0 cannot be estimated from Cauchy combinations, which are not "
                    + "uniform near 1. It is taken as 1, which gives BH; --pi0 sets another value."
            );
        if (Table is { UnusedShape: { } shape })
            rows.Plan.Warnings.Add(
                Concern.UnusedShapes,
                $"{Wording.Quote(shape)} of {Table.Table.File.Name} is not used: thresholds from permutations need "
                    + "both shapes and the fitted p-value, such as 'pval_beta'. The rows are decided by "
                    + $"{rows.Options.Methods[0].Method}."
            );
        if (
            statedGroups is null
            && OfTable is not null
            && ColumnTally.AreFiltered(OfTable.Groups, OfTable.P.Where(key => !double.IsNaN(key)).Max())
        )
            rows.Plan.Warnings.Add(
                Concern.UncountedGroups,
                $"{Table!.Table.File.Name} has no large p-values. If groups were filtered out, far too many "
                    + "pass: give the number that were tested with --groups."
            );
    }

    public override Verdict? Decide(AdjustedRows rows, int column, int? method) =>
        rows.Options.Deciding.Contains(method) ? Results(rows, column, method).Verdict() : null;

    public override ColumnSummary Review(ColumnSummary column, AdjustedRows rows)
    {
        MethodSummary Decided(MethodSummary within, int? method)
        {
            GroupResults groups = Results(rows, column.Index, method);
            if (groups.Across.Total.WithoutPi0 > 0)
                rows.Plan.Warnings.Add(
                    Concern.NoNullShare,
                    $"--across {across.Method}: pi0 cannot be estimated, as too few groups have a large p-value. It is "
                        + "taken as 1, which gives BH."
                );
            if (
                across.Method.Needs.HasFlag(OptionalFacts.Pi0)
                && Pi0(rows.Options).Stated is null
                && EstimateCheck.Unevenness(
                    $"--across {across.Method}",
                    groups.Decision.Pi0,
                    [.. groups.Across.P.Where(key => !double.IsNaN(key))]
                )
                    is { } uneven
            )
                rows.Plan.Warnings.Add(uneven);
            DiscoveryCount all = DiscoveryCount.Sum(groups.Significant);
            return within with { Discoveries = all.Count, Cutoff = all.Cutoff, Across = groups.Decision };
        }
        return Thresholds is null
            ? column with
            {
                Methods = [.. column.Methods.Select((within, method) => Decided(within, method))],
            }
            : column with
            {
                ByThreshold = Decided(
                    new MethodSummary(Method.PermutationThreshold, column.Source.Name, default),
                    null
                ),
            };
    }

    public override void AddToSummary(JsonObject json, JobSummary summary)
    {
        IEnumerable<JsonNode?> entries = json["columns"]!.AsArray().SelectMany(column => column!["methods"]!.AsArray());
        foreach (
            (JsonNode? entry, MethodSummary method) in entries.Zip(summary.Columns.SelectMany(column => column.Results))
        )
        {
            if (method.Across is not { } decision)
                continue;
            entry!["discoveries_within_groups"] = Thresholds is null ? method.Total.Outcome.Discoveries : null;
            entry["across"] = new JsonObject
            {
                ["name"] = across.Method.Name,
                ["groups"] = decision.Groups,
                ["discoveries"] = decision.PassingGroups,
                ["p_cutoff"] = Json.PValue(decision.Level),
                ["group_p"] = decision.GroupP,
                ["pi0"] = Json.Number(decision.Pi0),
                ["row_level"] = Json.PValue(decision.RowLevel),
            };
        }
    }

    private static TwoLevelFeature? Read(Arguments given) =>
        given.Text(AcrossOption) is { } method
            ? new(ChosenMethod.Called(method), given.Whole(GroupsOption, 1, 1L << 53), given.Has(SelectiveOption))
        : given.Has(GroupsOption)
            ? throw Fault.Usage("--groups is the number of groups that --across corrects for. Give that too.")
        : given.Has(SelectiveOption)
            ? throw Fault.Usage("--selective tests the rows of the groups that pass --across. Give that too.")
        : null;

    private IEnumerable<(int Column, GroupResults Groups)> All(AdjustedRows rows) =>
        from column in Enumerable.Range(0, rows.Plan.PColumns.Length)
        from method in rows.Options.Deciding
        select (column, Results(rows, column, method));

    private void CountRows(AdjustedRows rows, Shard shard)
    {
        foreach ((_, GroupResults groups) in All(rows))
            groups.CountRows(shard);
    }

    private void CheckCount(long groups, string holder)
    {
        if (statedGroups < groups)
            throw Fault.Usage(
                $"--groups is {statedGroups}, but {holder} has {groups:N0} groups. It counts the groups that are there "
                    + "and those that were filtered out."
            );
        if (OptionRules.SizeFault(across.Method, statedGroups ?? groups) is { } fault)
            throw Fault.Usage($"--across: {fault}");
    }

    /// <summary>
    /// With effective tests a table may list just the best row of each group, so the groups' p-values decide.
    /// </summary>
    private static bool MayLackGroups(AdjustedRows rows, int column, GroupResults groups) =>
        rows.Lacks(column).HasFlag(Lack.LargeP)
        && rows.Plan.FiltersOnResults is []
        && (rows.Options.CountsItsTests || !groups.P.Any(key => key > 0.5));

    private void AdjustGroups(AdjustedRows rows)
    {
        GroupResults first = All(rows).First().Groups;
        CheckCount(statedGroups is null ? Math.Max(first.Count, first.StatedGroups) : first.Count, "the input");
        string? signOfFilter =
            rows.Options.StatesSizes && rows.Plan.FiltersOnResults is []
                ? "The stated sizes say that rows were filtered out"
            : All(rows).Any(level => MayLackGroups(rows, level.Column, level.Groups)) ? "The rows seem to be filtered"
            : null;
        if (signOfFilter is not null && statedGroups is null && Table is null)
            rows.Plan.Warnings.Add(
                Concern.UncountedGroups,
                $"{signOfFilter}, but --across counts only the {Math.Max(first.Count, first.StatedGroups):N0} groups "
                    + "that are in the input. If whole groups were filtered out too, far too many pass: give the "
                    + "number that were tested with --groups."
            );
        foreach ((int column, GroupResults groups) in All(rows))
        {
            if (groups.P.Count(double.IsNaN) is > 0 and var empty)
                rows.Plan.Warnings.Add(
                    Concern.UncountedGroups,
                    $"--across does not count {Wording.Count(empty, "group")} without any value in "
                        + $"{Wording.Quote(rows.Plan.PColumns[column].Name)}. If such groups were tested, give "
                        + "--groups."
                );
            groups.Round.Run();
        }
    }
}
