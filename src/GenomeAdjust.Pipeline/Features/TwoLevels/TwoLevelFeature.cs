using System.Text.Json.Nodes;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Routes;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>
/// The hierarchical correction of eQTL studies (Huang et al. 2018). A group's p-value is its smallest adjusted one, and
/// these are adjusted across the groups. The largest that passes is then the level within every group that passes.
/// </summary>
/// <param name="across">The method across the groups.</param>
/// <param name="statedGroups">How many groups were tested, where some were filtered out.</param>
internal sealed class TwoLevelFeature(ChosenMethod across, long? statedGroups) : Feature
{
    private const string Subject = "groups that may not be counted";
    public static readonly Option AcrossOption = Option.Value(
        "--across",
        "METHOD",
        "Then correct across the groups' smallest adjusted values."
    );
    private static readonly Option GroupsOption = Option.Value(
        "--groups",
        "G",
        "For --across: the number of groups tested, where whole groups were filtered out."
    );

    // For a shard: [p column][method].
    private static readonly Slot<SignificantRows> Significant = new("significant");

    public static FeatureKind Kind { get; } =
        new(
            [AcrossOption, GroupsOption],
            (given, _) =>
                given.Text(AcrossOption) is { } method
                    ? new TwoLevelFeature(ChosenMethod.Called(method), given.Whole(GroupsOption, 1, 1L << 53))
                : given.Has(GroupsOption)
                    ? throw Fault.Usage("--groups is the number of groups that --across corrects for. Give that too.")
                : null
        );

    public ChosenMethod Across => across;

    public override IEnumerable<Method> Methods => [across.Method];

    public override Need Needs => Need.Rows | Need.FamilyOutcomes;

    public override IEnumerable<Stage<AdjustedRows>> StagesAfter =>
        [Stage.Once<AdjustedRows>("across", AdjustGroups), Stage.ByShard<AdjustedRows>("thresholds", CountRows)];

    public static SignificantRows[] RowsOfEachGroup(ScannedRows rows, int column, int method) =>
        rows
            .Shards.Select(shard => shard.Slots.Get(Significant[column][method]).ToArray())
            .Aggregate((all, more) => [.. all.Zip(more, (a, b) => a.Plus(b))]);

    public override IEnumerable<string> Faults(JobOptions options)
    {
        if (!options.IsGrouped)
            yield return "--across corrects across groups. Name them with --by or --per-file.";
        if (across.Method == Method.Permutation)
            yield return "--across cannot be westfall-young: the permutations are of rows, not of groups.";
    }

    public override double? Level(AdjustedRows rows, int column, int method) =>
        GroupRound(rows, column, method).Total(0).Outcome.Cutoff;

    public override ColumnSummary Review(ColumnSummary column, AdjustedRows rows) =>
        column with
        {
            Methods = [.. column.Methods.Select((within, method) => Decide(within, rows, column.Index, method))],
        };

    public override void AddToSummary(JsonObject json, JobSummary summary)
    {
        IEnumerable<JsonNode?> entries = json["columns"]!.AsArray().SelectMany(column => column!["methods"]!.AsArray());
        foreach (
            (JsonNode? entry, MethodSummary method) in entries.Zip(summary.Columns.SelectMany(column => column.Methods))
        )
        {
            entry!["discoveries_within_groups"] = method.Total.Outcome.Discoveries;
            entry["across"] = new JsonObject
            {
                ["name"] = across.Method.Name,
                ["groups"] = method.Across!.Groups,
                ["discoveries"] = method.Across.PassingGroups,
                ["p_cutoff"] = Json.PValue(method.Across.Level),
            };
        }
    }

    /// <summary>
    /// Where sizes are stated, a group without p-values was tested and had them all filtered out, so it has the
    /// p-value 1. Otherwise it was not tested, and has none.
    /// </summary>
    public IEnumerable<double> GroupPValues(AdjustedRows rows, int column, int method) =>
        rows.Main[column]
            .MethodOutcomes(method)
            .Take(rows.Families)
            .Select(outcome =>
                double.IsNaN(outcome.SmallestAdjusted) && CountsEmptyGroups(rows) ? 1 : outcome.SmallestAdjusted
            );

    public IEnumerable<double> Adjusted(AdjustedRows rows, int column, int method)
    {
        Round round = GroupRound(rows, column, method);
        BlockReader read = round.Route.Results(0, 0);
        return Enumerable
            .Range(0, round.Plan.Blocks(0))
            .SelectMany(block =>
            {
                double[] keys = new double[round.Plan.RowsIn(0, block)];
                read(block, keys);
                return keys;
            });
    }

    private static void CountRows(AdjustedRows rows, Shard shard)
    {
        foreach ((int column, int method) in Pairs(rows.Plan))
            shard.Slots.Put<SignificantRows>(
                Significant[column][method],
                SignificantRows.Find(rows, shard, column, method)
            );
    }

    private static IEnumerable<(int Column, int Method)> Pairs(JobPlan plan) =>
        from column in Enumerable.Range(0, plan.PColumns.Length)
        from method in Enumerable.Range(0, plan.Options.Methods.Count)
        select (column, method);

    private MethodSummary Decide(MethodSummary within, AdjustedRows rows, int column, int method)
    {
        Round round = GroupRound(rows, column, method);
        MethodOutcome groups = round.Total(0).Outcome;
        SignificantRows all = RowsOfEachGroup(rows, column, method)
            .Aggregate(SignificantRows.None, (sum, group) => sum.Plus(group));
        return within with
        {
            Discoveries = all.Count,
            Cutoff = all.Cutoff,
            Across = new GroupDecision(across.Method, round.Tests, groups.Discoveries, groups.Cutoff),
        };
    }

    private void AdjustGroups(AdjustedRows rows)
    {
        if (statedGroups < rows.Families)
            throw Fault.Usage(
                $"--groups is {statedGroups}, but the input has {rows.Families:N0} groups. "
                    + "It counts the groups that are there and those that were filtered out."
            );
        if (OptionRules.SizeFault(across.Method, Math.Max(rows.Families, CountedGroups(rows))) is { } fault)
            throw Fault.Usage($"--across: {fault}");
        if (rows.Options.StatesSizes && statedGroups is null)
            rows.Plan.Warnings.Add(
                Subject,
                "The stated sizes say that rows were filtered out, but --across counts only the "
                    + $"{CountedGroups(rows):N0} "
                    + "groups that are in the input. If whole groups were filtered out too, far too many pass: give "
                    + "the number that were tested with --groups."
            );
        foreach ((int column, int method) in Pairs(rows.Plan))
        {
            if (GroupPValues(rows, column, method).Count(double.IsNaN) is > 0 and var empty)
                rows.Plan.Warnings.Add(
                    Subject,
                    $"--across does not count {Wording.Count(empty, "group")} without any value in "
                        + $"{Wording.Quote(rows.Plan.PColumns[column].Name)}. "
                        + "If such groups were tested, give --groups."
                );
            GroupRound(rows, column, method).Run();
        }
    }

    private bool CountsEmptyGroups(AdjustedRows rows) => rows.Options.StatesSizes || statedGroups is not null;

    /// <summary>The number of groups to correct for, or 0 where that is the number with a p-value.</summary>
    private long CountedGroups(AdjustedRows rows)
    {
        // A file without rows has no label, though it is a group of its own.
        long emptyFiles = rows.Options is { PerFile: true, By: [] }
            ? rows.Tally.InputRows.Count(rows => rows == 0) + rows.Plan.Inputs.Blank.Count
            : 0;
        return statedGroups ?? (CountsEmptyGroups(rows) ? rows.Families + emptyFiles : 0);
    }

    /// <summary>The round in which each group is a test.</summary>
    private Round GroupRound(AdjustedRows rows, int column, int method) =>
        rows.RoundOver(
            $"across{column}.{method}",
            new MethodSettings(rows.Options.Alpha) { Pi0 = rows.Options.Pi0 }.For([across.Method]) with
            {
                StatedTests = _ => CountedGroups(rows),
            },
            () => [.. GroupPValues(rows, column, method)]
        );
}
