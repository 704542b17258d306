using System.Text.Json.Nodes;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Features;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Pipeline.Run.Local;
using GenomeAdjust.Pipeline.Run.Slurm;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;
using Microsoft.Extensions.Logging.Abstractions;

namespace GenomeAdjust.Pipeline.Tests;

/// <summary>
/// A feature that the program does not have, with a covariate, a stage, a side table and a summary key.
/// </summary>
public class NewFeatureTests : Workspace
{
    [Theory]
    [InlineData("in memory")]
    [InlineData("spilled")]
    [InlineData("on a cluster")]
    public void It_works_wherever_the_job_runs(string place)
    {
        Directory.CreateDirectory(At("in"));
        for (int file = 0; file < 3; file++)
            Sql(
                $"copy (select i % 90 as depth, pow(u(i, 1), 6) as p from range({file * 600_000}, "
                    + $"{(file + 1) * 600_000}) t(i)) to './in/{file}.parquet'"
            );
        var given = new Arguments(
            [At("in")],
            new Dictionary<Option, string[]>
            {
                [JobArguments.Output] = [At("out")],
                [JobArguments.Methods] = ["bh"],
                [JobArguments.All.Single(option => option.Name == "--summary")] = [At("s.json")],
                [Kind.Options[0]] = ["depth"],
            }
        );
        JobOptions options = JobArguments.Read(given);
        options = options with
        {
            Features = FeatureSet.Read([.. FeatureList.Kinds, Kind], given, options),
            Memory = place == "spilled" ? MemoryBudget.Program + (30 << 20) : null,
        };

        if (place == "on a cluster")
            RunTasks(options);
        else
            RunLocally(options);
        Assert.Equal(
            Show("select sum(depth)::double from './out/*.parquet' where p_bh <= 0.05"),
            Show("select sum(depth)::double from './depth.tsv'")
        );
        Assert.Equal(
            Show("select sum(depth)::double from './depth.tsv'"),
            Show($"select {Json("s.json")["depth"]}::double")
        );
        Assert.Equal(place != "in memory", (long)Json("s.json")["spilled_bytes"] > 0);
    }

    private FeatureKind Kind =>
        field ??= FeatureKind.Of(
            Option.Value(Topic.Common, "--depth", "COLUMN", ""),
            (column, _) =>
                new(new DepthStage(new(column, Kind.Options[0])), new DepthAccount())
                {
                    ColumnsRead = [column],
                    Outputs = [new SideTable(At("depth.tsv"), DepthAccount.Write)],
                    Needs = Need.Rows,
                }
        );

    private static void RunLocally(JobOptions options)
    {
        using var plan = new JobPlan(options, NullLogger.Instance);
        Assert.Equal(0, BufferLedger.CountKept(() => LocalRun.Run(plan, new JobProgress(), default)));
    }

    private void RunTasks(JobOptions options)
    {
        using var submitted = new JobPlan(options, NullLogger.Instance);
        var folder = new WorkFolder(At("work"));
        var job = new ClusterJob(submitted, folder, folder.Prepare(submitted, WorkPlan.For(submitted, 3), 3));
        foreach (ClusterStage stage in job.Stages)
        {
            foreach (int task in job.Tasks(stage))
            {
                using var plan = new JobPlan(options, NullLogger.Instance);
                new ClusterJob(plan, folder, folder.Read()).Run(
                    stage.Name,
                    task,
                    new JobContext(NullLogger.Instance, default)
                );
            }
        }
    }

    /// <summary>Adds up a column over the discoveries of each shard.</summary>
    private sealed class DepthStage(NamedColumn column) : IScans, IFollows
    {
        private static readonly Slot<double> Sum = new("depth-of-hits");
        private readonly Covariate depth = new(column, 0, double.MaxValue, "is no depth.");

        public static double SumOf(Shard shard) => shard.Slots.Get(Sum).Single();

        IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [depth.Scan()];

        IEnumerable<Stage<AdjustedRows>> IFollows.StagesAfter(JobPlan plan) =>
            [Stage.ByShard<AdjustedRows>("depth", AddUp)];

        private void AddUp(AdjustedRows rows, Shard shard)
        {
            var verdict = new ShardVerdict(rows, shard, rows.Verdict(column: 0, rows.Plan.Deciding.First()));
            Action<long, Span<double>> readKeys = verdict.OpenKeys();
            RowValues<double> depths = shard.Values(depth.Values);
            double[] sums = new double[depths.Batches];
            rows.Workers.Run(sums.Length, batch =>
            {
                (long first, int count) = depths.Batch(batch);
                using Scratch<double> values = Scratch.Of<double>(count);
                using Scratch<byte> passes = Scratch.Of<byte>(count);
                readKeys(first, values.Span);
                verdict.Mark(first, values.Span, passes.Span);
                depths.Read(first, values.Span);
                for (int row = 0; row < count; row++)
                    sums[batch] += passes.Span[row] == 1 ? values.Span[row] : 0;
            });
            shard.Slots.Put(Sum, sums.Sum());
        }
    }

    private sealed class DepthAccount : IDescribes
    {
        public static void Write(AdjustedRows rows, TableOutput output) =>
            output.Write(
                [Column.Number("depth")],
                rows.Shards,
                (shard, cells) => cells[0].Add(DepthStage.SumOf(shard))
            );

        void IDescribes.AddKeys(JsonObject json, AdjustedRows rows, JobSummary summary) =>
            json["depth"] = rows.Shards.Sum(DepthStage.SumOf);
    }
}
