using GenomeAdjust.Pipeline.Report;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Scanning;
using GenomeAdjust.Pipeline.Steps;
using GenomeAdjust.Ranges;

namespace GenomeAdjust.Pipeline;

/// <summary>How a stage divides into tasks.</summary>
internal enum Spread
{
    Once,
    ByShard,
    ByRange,
}

internal sealed record Stage(string Name, Spread Spread, Action<Job, Share> Run);

/// <summary>The stages of a job, in order. A local run takes them in turn; on a cluster each is a job array.</summary>
internal static class Stages
{
    public static IEnumerable<Stage> For(JobOptions options)
    {
        yield return ByShard("scan", ShardScan.Run);
        yield return Once("join", JoinShards.Run);
        if (options.Permutations is not null)
            yield return Once("permutations", Permutations.Read);
        if (options is { GenomicControl: true, Lambda: null })
        {
            foreach (
                Stage stage in Sort(
                    "control-",
                    job => job.Control,
                    (shard, column) => shard.Rows(column, deflated: false, bySet: false, kept: true)
                )
            )
                yield return stage;
        }
        if (options.GenomicControl)
            yield return ByShard("deflate", Deflation.Run);

        foreach (
            Stage stage in Sort(
                "",
                job => job.Main,
                (shard, column) => shard.Rows(column, options.GenomicControl, bySet: false, options.RereadsKeys),
                FamilySizes.Check
            )
        )
            yield return stage;
        yield return new Stage(
            "adjust",
            Spread.ByRange,
            (job, share) => Array.ForEach(job.Main, round => RangeFinish.Run(round, share))
        );

        if (options.Sets is not null)
        {
            foreach (
                Stage stage in Sort(
                    "sets-",
                    job => job.Sets,
                    (shard, column) => shard.Rows(column, options.GenomicControl, bySet: true, kept: true)
                )
            )
                yield return stage;
        }
        if (options.Across is not null)
        {
            yield return Once("across", TwoLevel.AdjustGroups);
            yield return ByShard("thresholds", TwoLevel.CountRows);
        }
        if (options.Hits is not null)
            yield return ByShard("hits", Hits.Collect);
        if (options.Report is not null)
            yield return ByShard("report", ReportData.Gather);
        yield return ByShard("write", ShardWriter.Run);
    }

    /// <summary>The stages of a round, for every p column.</summary>
    private static IEnumerable<Stage> Sort(
        string prefix,
        Func<Job, Round[]> rounds,
        Func<Shard, int, RowSource> rows,
        Action<Job>? planned = null
    )
    {
        Stage ForRows(string name, Action<Round, int, RowSource> run) =>
            ByShard(
                prefix + name,
                (job, shard) =>
                {
                    foreach ((int column, Round round) in rounds(job).Index())
                        run(round, shard.Index, rows(shard, column));
                }
            );

        yield return ForRows("count", Census.Take);
        yield return Once(
            prefix + "plan",
            job =>
            {
                Array.ForEach(rounds(job), RangePlan.Make);
                planned?.Invoke(job);
            }
        );
        yield return ForRows("partition", Partition.Run);
        yield return new Stage(
            prefix + "sort",
            Spread.ByRange,
            (job, share) => Array.ForEach(rounds(job), round => RangeSort.Run(round, share))
        );
        yield return Once(prefix + "carry", job => Array.ForEach(rounds(job), RangeCarry.Run));
    }

    private static Stage Once(string name, Action<Job> run) => new(name, Spread.Once, (job, _) => run(job));

    private static Stage ByShard(string name, Action<Job, Shard> run) =>
        new(name, Spread.ByShard, (job, share) => run(job, job.Shards[share.Task]));
}
