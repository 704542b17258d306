using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Pipeline.Run.Slurm;

namespace GenomeAdjust.Pipeline.Operations;

/// <summary>Runs one task of a submitted job. Its operands are the work folder and the stage.</summary>
internal static class StageOperation
{
    private static readonly Option Task = Option.Value(Topic.Common, "--task", "N", "Counted from 0. [default: 0]");

    public static Option[] Options => [Task];

    /// <summary>Only the last stage has a result.</summary>
    public static JobResult? Run(Arguments given, JobContext context)
    {
        var folder = new WorkFolder(given.Operands[0]);
        WorkPlan work = folder.Read();
        Environment.CurrentDirectory = work.Folder;
        using var plan = new JobPlan(JobFile.ToOptions(work.Job), context.Log);
        int task = (int)(given.Whole(Task, 0, int.MaxValue) ?? 0);
        var job = new ClusterJob(plan, folder, work);
        return Scratch.Run(isLavish: plan.Budget.IsAmple, () => job.Run(given.Operands[1], task, context)?.ToResult());
    }
}
