using GenomeAdjust.Families;
using GenomeAdjust.Memory;
using GenomeAdjust.Pipeline.Storage;
using GenomeAdjust.Ranges;
using GenomeAdjust.Tables;

namespace GenomeAdjust.Pipeline.Steps;

/// <summary>The significant rows of a group, or of all groups.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Cutoff">The largest raw p-value among them, or NaN.</param>
internal readonly record struct SignificantRows(long Count, double Cutoff)
{
    public static SignificantRows None => new(0, double.NaN);

    public SignificantRows Plus(SignificantRows other) =>
        new(Count + other.Count, double.MaxNumber(Cutoff, other.Cutoff));
}

/// <param name="Groups">How many groups were corrected for.</param>
/// <param name="PassingGroups">How many of them pass.</param>
/// <param name="Level">The largest group p-value that passes, or NaN.</param>
/// <param name="Rows">The rows whose adjusted p-value is at most that.</param>
internal sealed record TwoLevelOutcome(long Groups, long PassingGroups, double Level, SignificantRows Rows);

/// <summary>
/// The hierarchical correction of eQTL studies (Huang et al. 2018). A group's p-value is its smallest adjusted one, and
/// these are adjusted across the groups. The largest that passes is then the level within every group that passes.
/// </summary>
internal static class TwoLevel
{
    private const string Subject = "groups that may not be counted";

    public static TwoLevelOutcome Outcome(Job job, int column, int method)
    {
        Round round = Of(job, column, method);
        MethodOutcome across = round.Total(0).Outcome;
        return new(
            round.Adjustment.Tests(0, round.Plan.Counts[0]),
            across.Discoveries,
            across.Cutoff,
            RowsOfEachGroup(job, column, method).Aggregate(SignificantRows.None, (all, group) => all.Plus(group))
        );
    }

    public static double Level(Job job, int column, int method) => Of(job, column, method).Total(0).Outcome.Cutoff;

    /// <summary>
    /// Where sizes are stated, a group without p-values was tested and had them all filtered out, so it has the
    /// p-value 1. Otherwise it was not tested, and has none.
    /// </summary>
    public static IEnumerable<double> GroupPValues(Job job, int column, int method) =>
        job.Main[column]
            .MethodOutcomes(method)
            .Take(job.Families)
            .Select(outcome =>
                double.IsNaN(outcome.SmallestAdjusted) && CountsEmptyGroups(job) ? 1 : outcome.SmallestAdjusted
            );

    public static IEnumerable<double> Adjusted(Job job, int column, int method)
    {
        Round round = Of(job, column, method);
        var reader = new ResultReader(round, 0, 0);
        return Enumerable
            .Range(0, round.Plan.Blocks(0))
            .SelectMany(block =>
            {
                double[] keys = new double[round.Plan.RowsIn(0, block)];
                reader.ReadBlock(block, keys);
                return keys;
            });
    }

    public static SignificantRows[] RowsOfEachGroup(Job job, int column, int method) =>
        job
            .Shards.Select(shard => job.Store.Get(RowsName(shard, column, method)).ToArray<SignificantRows>())
            .Aggregate((all, more) => [.. all.Zip(more, (a, b) => a.Plus(b))]);

    public static void AdjustGroups(Job job)
    {
        if (job.Options.Groups < job.Families)
            throw JobException.Usage(
                $"--groups is {job.Options.Groups}, but the input has {job.Families:N0} groups. "
                    + "It counts the groups that are there and those that were filtered out."
            );
        if (OptionRules.SizeFault(job.Options.Across!.Method, Math.Max(job.Families, StatedGroups(job))) is { } fault)
            throw JobException.Usage($"--across: {fault}");
        if (job.Options is { StatesSizes: true, Groups: null })
            job.Plan.Warnings.Add(
                Subject,
                "The stated sizes say that rows were filtered out, but --across counts only the "
                    + $"{StatedGroups(job):N0} "
                    + "groups that are in the input. If whole groups were filtered out too, far too many pass: give "
                    + "the number that were tested with --groups."
            );
        foreach ((int column, int method) in Pairs(job))
        {
            double[] groups = [.. GroupPValues(job, column, method)];
            if (groups.Count(double.IsNaN) is > 0 and var empty)
                job.Plan.Warnings.Add(
                    Subject,
                    $"--across does not count {Wording.Count(empty, "group")} without any value in "
                        + $"{Wording.Quote(job.Plan.PColumns[column].Name)}. If such groups were tested, give --groups."
                );
            Of(job, column, method).Run(new GroupRows(groups));
        }
    }

    public static void CountRows(Job job, Shard shard)
    {
        foreach ((int column, int method) in Pairs(job))
        {
            double level = job.Level(column, method);
            var significant = new SignificantRows[job.Main[column].Families];
            Array.Fill(significant, SignificantRows.None);
            StoredRows<double> keys = job.Keys(shard, column);
            ResultRows results = job.Adjusted(shard, column, method);
            job.Workers.Run(
                double.IsNaN(level) ? 0 : keys.Batches,
                batch =>
                {
                    (long first, int count) = keys.Batch(batch);
                    using Scratch<double> raw = Scratch.Of<double>(count);
                    using Scratch<double> adjusted = Scratch.Of<double>(count);
                    using Scratch<int> groups = Scratch.Of<int>(count);
                    keys.Read(first, raw.Span);
                    results.Read(first, adjusted.Span);
                    shard.Groups.Read(first, groups.Span);
                    for (int row = 0; row < count; row++)
                    {
                        if (!(adjusted.Span[row] <= level))
                            continue;
                        lock (significant)
                            significant[groups.Span[row]] = significant[groups.Span[row]].Plus(new(1, raw.Span[row]));
                    }
                }
            );
            job.Store.Put<SignificantRows>(RowsName(shard, column, method), significant);
        }
    }

    private static IEnumerable<(int Column, int Method)> Pairs(Job job) =>
        job
            .Plan.NewColumns.Where(column => column.Holds == Holds.Adjusted)
            .Select(column => (column.PColumn, column.Method));

    private static string RowsName(Shard shard, int column, int method) => shard.Name($"significant{column}.{method}");

    private static bool CountsEmptyGroups(Job job) => job.Options.StatesSizes || job.Options.Groups is not null;

    /// <summary>The number of groups to correct for, or 0 where that is the number with a p-value.</summary>
    private static long StatedGroups(Job job)
    {
        // A file without rows has no label, though it is a group of its own.
        long emptyFiles = job.Options is { PerFile: true, By: [] }
            ? job.Tally.InputRows.Count(rows => rows == 0) + job.Plan.Inputs.Blank.Count
            : 0;
        return job.Options.Groups ?? (CountsEmptyGroups(job) ? job.Families + emptyFiles : 0);
    }

    private static Round Of(Job job, int column, int method) =>
        new(
            $"across{column}.{method}",
            job.Store,
            new MethodSettings(job.Options.Alpha, Pi0: job.Options.Pi0).For([job.Options.Across!.Method]) with
            {
                StatedTests = _ => StatedGroups(job),
            }
        )
        {
            Workers = job.Workers,
        };

    private sealed class GroupRows(double[] smallest) : RowSource(smallest.Length)
    {
        public override void ReadKeys(long firstRow, Span<double> keys) =>
            smallest.AsSpan((int)firstRow, keys.Length).CopyTo(keys);
    }
}
