using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Plan;

namespace GenomeAdjust.Pipeline.Run.Local;

/// <summary>
/// Copies what the format can of an input while its p-values are read and sorted. If either fails, both stop.
/// </summary>
internal sealed class EarlyCopy : IDisposable
{
    private readonly CancellationTokenSource stop;
    private readonly Task copying = Task.CompletedTask;

    public EarlyCopy(JobPlan plan, JobOutputs outputs, CancellationTokenSource stop)
    {
        this.stop = stop;
        if (plan.Budget.Threads == 1 || !outputs.IsSingleFile || plan.CopyOf(plan.FirstTable).KeptBytes == 0)
            return;
        copying = Task.Factory.StartNew(
            () =>
            {
                try
                {
                    plan.CopyOf(plan.FirstTable).WriteStart(outputs.Open(plan.Inputs.Files[0]), stop.Token);
                }
                catch
                {
                    stop.Cancel();
                    throw;
                }
            },
            TaskCreationOptions.LongRunning
        );
    }

    public void Wait() => copying.GetAwaiter().GetResult();

    /// <summary>Where a stage was stopped by the copy's failure, that failure is the one reported.</summary>
    public void Guard(Action stage)
    {
        try
        {
            stage();
        }
        catch (OperationCanceledException)
        {
            Wait();
            throw;
        }
    }

    public void Dispose()
    {
        if (!copying.IsCompleted)
            stop.Cancel();
        copying.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
    }
}
