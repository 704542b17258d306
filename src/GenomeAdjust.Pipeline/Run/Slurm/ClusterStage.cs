using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Locations;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>Stages that one job array runs in turn, since no task of them waits for another.</summary>
internal sealed record ClusterStage(string Name, Spread Spread, IReadOnlyList<Stage<Job>> Parts)
{
    public static bool WritesOutput(string stage) => stage is Stages.Write or Stages.Assemble;

    public static List<ClusterStage> For(JobPlan plan)
    {
        var stages = new List<ClusterStage>();
        foreach (Stage<Job> stage in Stages.For(plan))
        {
            // The writing stands alone, as its results lie outside the work folder.
            if (stages is [.., var last] && last.Spread == stage.Spread && !WritesOutput(stage.Name))
                stages[^1] = last with { Parts = [.. last.Parts, stage] };
            else
                stages.Add(new ClusterStage(stage.Name, stage.Spread, [stage]));
        }

        // An upload must not outlive the task that began it, so the last one writes a distant output by itself.
        return plan.Options.Output is { } output && Location.Of(output).IsDistant
            ? [.. stages[..^1], new ClusterStage(Stages.Finish, Spread.Once, stages[^1].Parts)]
            : [.. stages, new ClusterStage(Stages.Finish, Spread.Once, [])];
    }

    public int Tasks(WorkPlan plan) =>
        Spread switch
        {
            Spread.ByShard => plan.Shards,
            Spread.ByRange => plan.RangeTasks,
            Spread.ByCompanion => plan.CompanionTasks,
            _ => 1,
        };
}
