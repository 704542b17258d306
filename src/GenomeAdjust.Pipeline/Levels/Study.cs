using GenomeAdjust.Engine;
using GenomeAdjust.Groups;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Levels;

/// <summary>A job in two levels: its plan, and as much of the upper level as the group table gives.</summary>
internal sealed class Study
{
    /// <summary>The name of the groups' combined p-values, in outputs and in a group table.</summary>
    public const string CombinedP = "acat_p";

    /// <param name="options">They ask for a correction across groups.</param>
    /// <param name="table">The group table, if there is one.</param>
    /// <param name="knowsOfEmptyGroups">Whether the inputs show that a group without p-values was tested.</param>
    /// <param name="workers">For the groups of the table.</param>
    public Study(JobOptions options, GroupTable? table, bool knowsOfEmptyGroups, Workers workers)
    {
        GroupOptions groups = options.Groups;
        (Table, Suffix) = (table, groups.Across!.Suffix);
        Plan = new(groups.Across.Method, options.Alpha, options.Pi0)
        {
            AreCombined = groups.Combines || table?.PName == CombinedP,
            ListedP = table?.PName is null ? null : [.. table.P],
            Fits = table?.Fits,
            IsSelective = groups.IsSelective,
            StatedGroups = groups.Count,
            KnowsOfEmptyGroups = knowsOfEmptyGroups || table is not null,
        };
        HasDefaultMethod = options.Methods is [] && !DecidesOnRawP;
        Methods = HasDefaultMethod ? [ChosenMethod.Called(Method.Bonferroni.Name)] : options.Methods;
        if (table is null)
            return;

        CheckCount(Plan.ListedP is { } listed ? MissingKeys.CountPresent(listed) : table.Count, table.Table.File.Name);
        if (!DecidesOnRawP && Methods.Count > 1)
            throw Fault.Usage(
                "With --group-table and without its beta shapes, one method within groups decides the rows. "
                    + "Give --method just one."
            );
        OfTable = Plan.ListedP is { } p ? AcrossGroups.InMemory(Plan, p, workers) : null;
    }

    public TwoLevelPlan Plan { get; }

    /// <summary>The name of the method across the groups, as it ends that of a column.</summary>
    public string Suffix { get; }

    public GroupTable? Table { get; }

    /// <summary>The upper level, where the table gives the groups' p-values.</summary>
    public AcrossGroups? OfTable { get; }

    /// <summary>Those within the groups. Without thresholds the rows need one, which is then Bonferroni's.</summary>
    public IReadOnlyList<ChosenMethod> Methods { get; }

    public bool HasDefaultMethod { get; }

    public bool DecidesOnRawP => Plan.DecidesOnRawP;

    /// <summary>Whether the thresholds on raw p are known before the scan, which then decides the rows.</summary>
    public bool DecidesInScan => Plan.Rule == RowRule.BetaQuantile;

    /// <summary>What the outputs call a decision on raw p.</summary>
    public Method MethodOfRawP => DecidesInScan ? Method.PermutationThreshold : Plan.Across;

    public Need Needs => DecidesInScan ? Need.Discoveries : Need.Rows | Need.FamilyOutcomes;

    /// <summary><paramref name="method"/> is null for the raw p-values.</summary>
    public GroupResults Results(AdjustedRows rows, int column, int? method) => new(this, rows, column, method);

    public void CheckCount(long groups, string holder)
    {
        if (Plan.StatedGroups < groups)
            throw Fault.Usage(
                $"--groups is {Plan.StatedGroups}, but {holder} has {groups:N0} groups. It counts the groups that "
                    + "are there and those that were filtered out."
            );
        if (OptionRules.SizeFault(Plan.Across, Plan.StatedGroups ?? groups) is { } fault)
            throw Fault.Usage($"--across: {fault}");
    }
}
