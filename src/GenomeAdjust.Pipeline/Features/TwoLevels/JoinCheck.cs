using System.Text.Json.Serialization;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>Says how well the group table fits the rows.</summary>
internal sealed class JoinCheck : IScans, IJudges
{
    private static readonly Finding<JoinCount> Joined = new(
        new("joined", JoinJson.Default.JoinCount),
        new(0, 0, 0, null),
        (first, later) => first.Plus(later)
    );

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        [Joined.Scan(_ => (batch, _) => Count(batch, plan.GroupTable!))];

    void IJudges.Judge(ScannedRows rows)
    {
        (long listed, long untested, long absent, string? example) = rows.Found(Joined);
        GroupTable table = rows.Plan.GroupTable!;
        string name = table.Table.File.Name;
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
        string consequence = rows.Plan.Study?.Plan switch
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

    private static JoinCount Count(BatchScan batch, GroupTable table)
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
            int group = table.Find(labels[label]);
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
