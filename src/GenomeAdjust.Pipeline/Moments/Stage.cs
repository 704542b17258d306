using GenomeAdjust.Engine;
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
