using System.Text.Json.Serialization;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Features.EffectiveTests;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>Joins a table with a row per group to the rows, and says how well they fit.</summary>
/// <param name="path">The table.</param>
/// <param name="table">Its content, once the job is settled.</param>
internal sealed class GroupTableFeature(string path, GroupTable? table = null) : Feature, IDisposable
{
    public static readonly Option Option = Option.Value(
        Topic.TwoLevels,
        "--group-table",
        "FILE",
        "A table with a row for each group of --by, such as tensorQTL's permutation results."
    );

    private static readonly Finding<JoinCount> Joined = new(
        new("joined", JoinJson.Default.JoinCount),
        new(0, 0, 0, null),
        (first, later) => first.Plus(later)
    );

    public static FeatureKind Kind { get; } =
        FeatureKind.Of(Option, path => new GroupTableFeature(path)) with
        {
            DefaultMethods = [],
        };

    public override IEnumerable<string> FilesRead => [path];

    private GroupTable? Content => table;

    /// <summary>Null for a job without one, and before the job is settled.</summary>
    public static GroupTable? TableOf(JobOptions options) => options.Find<GroupTableFeature>()?.Content;

    public override IEnumerable<string> Faults(JobOptions options)
    {
        if (options.By is [] || options.PerFile)
            yield return "--group-table is joined on the columns of --by. Give those, and not --per-file.";
        if (
            options.Find<TwoLevelFeature>() is null
            && (options.TestsColumn is null || table is { Sizes: null })
            && (options.Find<EffectiveTestsFeature>()?.Column is null || table is { EffectiveTests: null })
        )
            yield return "--group-table gives the groups' p-values to --across, or a column to --effective-tests or "
                + "--tests-column. Give one of them.";
        if (path == "-" && options.Inputs.Contains("-"))
            yield return "Standard input is named twice.";
    }

    /// <summary>The options for the layout describe the inputs, so this table's is detected.</summary>
    public override JobOptions Settle(JobOptions options, Surroundings surroundings)
    {
        var sought = new SoughtColumns { Others = options.By };
        Table opened = Table.Open(
            options.Storage.At(path).Open(),
            surroundings.Reading with
            {
                Layout = new(),
                Sought = sought,
            }
        );
        var content = new GroupTable(opened, options, options.Find<EffectiveTestsFeature>(), surroundings);
        if (
            content is { PName: null, Sizes: null }
            && options.Find<EffectiveTestsFeature>() is null
            && options.Find<TwoLevelFeature>() is not null
            && options.Find<AcatFeature>() is null
        )
            throw opened.File.Bad(
                "",
                "the group table has no column of the groups' p-values, such as "
                    + "'pval_beta', 'adj_beta_pval' or 'group_p'. The p-value of a lead variant is none. "
                    + $"--column group-p=NAME names one. Read as {opened.Description}, its columns are "
                    + $"{Wording.List(content.Names, 40)}."
            );
        options = options.Replacing(this, new GroupTableFeature(path, content));
        return options.Methods is [] && options.Find<TwoLevelFeature>() is null
            ? options with
            {
                Methods = [.. JobArguments.UsualMethods.Select(name => ChosenMethod.Called(name))],
            }
            : options;
    }

    /// <summary>The inputs' own column of sizes comes first.</summary>
    public override JobOptions Suit(JobOptions options, Roles inputs) =>
        options with
        {
            SizesAreListed = table!.Sizes is not null && inputs.Table.Find(options.TestsColumn!.Name) is null,
        };

    /// <summary>A group that the table lacks has no size, and under --across no significant rows.</summary>
    public override double[]? StatedSizes(ScannedRows rows)
    {
        if (!rows.Options.SizesAreListed)
            return null;
        double SizeOf(int group, int family) =>
            group < 0 && rows.Options.Find<TwoLevelFeature>() is not null ? 0
            : group >= 0 && table!.Sizes![group] is >= 1 and <= 1L << 53 and var size && double.IsInteger(size) ? size
            : throw table!.Table.File.Bad(
                $"column {Wording.Quote(rows.Options.TestsColumn!.Name)}",
                $"it has no whole number of at least 1 for {rows.NameOfFamily(family)}, which --tests-column needs."
            );
        return [.. table!.GroupOfEachFamily(rows).Select(SizeOf)];
    }

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) => [Joined.Scan(_ => (batch, _) => Count(batch))];

    public override void Judge(ScannedRows rows)
    {
        (long listed, long untested, long absent, string? example) = rows.Found(Joined);
        string name = table!.Table.File.Name;
        if (listed == 0 && absent > 0)
            throw Fault.BadData(
                $"No row has a group that is in {name}. The rows have {example}, and the table has {table.Example}. "
                    + "Names are compared as text, with any version number."
            );
        if (absent > 0 && table.OuterGroups is { } outer)
            throw Fault.BadData(
                $"{name} has a row for each {Wording.Quote(outer)}, and names only the best phenotype of each. Joined "
                    + $"by that, {Wording.Count(absent, "row")} of other phenotypes would be lost, such as {example}. "
                    + $"Join by the group: give the inputs that column, and {Wording.Options("--by", [outer])}."
            );
        if (table.Bounds > 0)
            rows.Plan.Warnings.Add(
                Concern.Bounds,
                $"{name} has {Wording.Count(table.Bounds, "bound")} such as <0.001. Each counts as the largest "
                    + "p-value that it allows."
            );
        if (table.Disagreement is { } disagreement)
            rows.Plan.Warnings.Add(disagreement);
        string consequence = rows.Options.Find<TwoLevelFeature>() switch
        {
            null => "Their groups' sizes stand in for the effective tests.",
            { StatedGroups: null } => "None of them is significant. Their groups count only if --groups includes them.",
            _ => "None of them is significant.",
        };
        if (absent > 0)
            rows.Plan.Warnings.Add(
                Concern.RowsWithoutGroup,
                $"{Wording.Count(absent, "row has", "rows have")} a group that is not in {name}, such as {example}. "
                    + consequence
            );
        if (untested > 0)
            rows.Plan.Warnings.Add(
                Concern.RowsWithoutGroup,
                $"{Wording.Count(untested, "row has", "rows have")} a group without a value in "
                    + $"{Wording.Quote(table.PName!)} of {name}. {consequence}"
            );
    }

    public void Dispose() => table?.Table.File.Dispose();

    private JoinCount Count(BatchScan batch)
    {
        (DistinctValues labels, ReadOnlyMemory<LabelRun> runs) = batch.Groups!;
        long[] tests = new long[labels.Count];
        int start = 0;
        foreach ((int end, int label) in runs.Span)
        {
            if (label >= 0)
                tests[label] += MissingKeys.CountPresent(batch.Keys[0].Span[start..end]);
            start = end;
        }
        JoinCount all = Joined.None;
        for (int label = 0; label < tests.Length; label++)
        {
            int group = table!.Find(labels[label]);
            all = all.Plus(
                group < 0
                    ? new(
                        0,
                        0,
                        tests[label],
                        tests[label] > 0 && all.Example is null ? Label.Show(labels[label]) : null
                    )
                    : new(
                        tests[label],
                        table.PName is not null && double.IsNaN(table.P[group]) ? tests[label] : 0,
                        0,
                        null
                    )
            );
        }
        return all;
    }
}

/// <summary>The tests by what the group table says of their groups.</summary>
/// <param name="Listed">It has their groups.</param>
/// <param name="Untested">Of those, it has no p-value for their groups.</param>
/// <param name="Absent">It lacks their groups.</param>
/// <param name="Example">The first such group.</param>
internal readonly record struct JoinCount(long Listed, long Untested, long Absent, string? Example)
{
    public JoinCount Plus(JoinCount later) =>
        new(Listed + later.Listed, Untested + later.Untested, Absent + later.Absent, Example ?? later.Example);
}

[JsonSerializable(typeof(JoinCount))]
internal sealed partial class JoinJson : JsonSerializerContext;
