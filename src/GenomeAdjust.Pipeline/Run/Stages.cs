using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Run;

/// <summary>The stages of a job, in order. A local run takes them in turn; on a cluster each is a job array.</summary>
internal static class Stages
{
    public const string Scan = "scan";
    public const string Write = "write";
    public const string Assemble = "assemble";

    /// <summary>The name of <see cref="Conclusion"/>, which follows them all.</summary>
    public const string Finish = "finish";

    public static IEnumerable<Stage<Job>> For(JobPlan plan) =>
        [
            new(
                Scan,
                Spread.ByShard,
                (job, assigned) =>
                    ShardScan.Run(job.Rows.Plan, job.Rows.Shards[assigned.Task], job.Rows.Workers, job.Progress)
            ),
            OnRows(Stage.Once<ScannedRows>("join", ShardScan.Join)),
            .. plan.Options.Features.At<IPrepares>().SelectMany(part => part.StagesBefore).Select(OnRows),
            .. Stage
                .OfRounds<AdjustedRows>("", plan.Demand.HasRound ? Round.Adjusting : [], rows => rows.Main)
                .Select(OnRows),
            .. plan
                .Options.Features.At<IFollows>()
                .SelectMany(part => plan.Demand.EndsWithScan ? [] : part.StagesAfter(plan))
                .Select(OnRows),
            .. plan.Options.Output is null ? [] : new[] { Writing },
            .. PartedOutput.MayOccur(plan) ? new[] { Assembling } : [],
        ];

    private static Stage<Job> Writing =>
        new(
            Write,
            Spread.ByShard,
            (job, assigned) => ShardWriter.Run(job.Rows, job.Rows.Shards[assigned.Task], job.Outputs, job.Progress)
        );

    private static Stage<Job> Assembling =>
        new(
            Assemble,
            Spread.ByShard,
            (job, assigned) => PartedOutput.Assemble(job.Rows, job.Rows.Shards[assigned.Task], job.Outputs)
        );

    private static Stage<Job> OnRows(Stage<ScannedRows> stage) =>
        new(stage.Name, stage.Spread, (job, assigned) => stage.Run(job.Rows, assigned));

    private static Stage<Job> OnRows(Stage<AdjustedRows> stage) =>
        new(stage.Name, stage.Spread, (job, assigned) => stage.Run(job.Rows, assigned));
}
