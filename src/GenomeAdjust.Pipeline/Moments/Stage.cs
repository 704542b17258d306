using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Moments;

/// <summary>
/// A part of a job that runs after the one before it has ended. On a cluster, its tasks run on any nodes.
/// </summary>
/// <typeparam name="TRows">What it works on, which says how far the job must have come.</typeparam>
internal sealed record Stage<TRows>(string Name, Spread Spread, Action<TRows, Assignment> Run);

internal static class Stage
{
    public static Stage<TRows> Once<TRows>(string name, Action<TRows> run) =>
        new(name, Spread.Once, (rows, _) => run(rows));

    public static Stage<TRows> ByShard<TRows>(string name, Action<TRows, Shard> run)
        where TRows : ScannedRows =>
        new(name, Spread.ByShard, (rows, assigned) => run(rows, rows.Shards[assigned.Task]));

    /// <summary>Runs for each shard of the companion, and is given the job's rows and then those.</summary>
    public static Stage<ScannedRows> ByCompanionShard(string name, Action<ScannedRows, ScannedRows, Shard> run) =>
        new(
            name,
            Spread.ByCompanion,
            (rows, assigned) =>
            {
                JobPlan plan = rows.Plan.Companion!;
                int own = (rows.Companion().Shards.Count - assigned.Task + assigned.Tasks - 1) / assigned.Tasks;
                int most = plan.ReadsSideBySide(plan.FirstTable.StreamBytes) ? rows.Workers.Threads : 1;
                int atOnce = Math.Min(own, most);
                ScannedRows others = rows.Companion(atOnce);
                (rows.Workers with { Threads = atOnce }).Run(own, turn =>
                    run(rows, others, others.Shards[assigned.Task + turn * assigned.Tasks])
                );
            }
        );

    /// <summary>The stages of a round, each for the rounds of all p columns.</summary>
    public static IEnumerable<Stage<TRows>> OfRounds<TRows>(
        string prefix,
        IEnumerable<RoundStage> stages,
        Func<TRows, Round[]> rounds
    ) =>
        stages.Select(stage => new Stage<TRows>(
            prefix + stage.Name,
            stage.Spread,
            (rows, assigned) => Array.ForEach([.. rounds(rows).Distinct()], round => stage.Run(round, assigned))
        ));
}
