using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Pipeline.Run.Local;

namespace GenomeAdjust.Pipeline.Operations;

/// <summary>Writes a table again, with adjusted p-values added.</summary>
internal static class AdjustOperation
{
    public static Option[] Options => JobArguments.All;

    public static JobResult Run(Arguments given, JobContext context)
    {
        using var plan = new JobPlan(JobArguments.Read(given), context.Log);
        return LocalRun.Run(plan, context.Progress, context.Cancellation).ToResult();
    }
}
