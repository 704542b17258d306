using System.Diagnostics;
using GenomeAdjust.Engine;

namespace GenomeAdjust.Tables.Flows;

/// <summary>What the steps of one running flow share: the cores for parallel work, and the clock.</summary>
internal sealed class FlowRun
{
    private readonly Workers workers;

    public FlowRun(Workers workers)
    {
        this.workers = workers;
        Cores = new SemaphoreSlim(workers.Threads);

        // Beside the lanes, steps that read and write may be waiting for the disk, in several flows at once. Above its
        // minimum, the pool would add threads for them only twice a second.
        ThreadPool.GetMinThreads(out int least, out int forCompletions);
        if (3 * Math.Max(workers.Threads, Environment.ProcessorCount) is var wanted && wanted > least)
            ThreadPool.SetMinThreads(wanted, forCompletions);
    }

    public int Threads => workers.Threads;

    /// <summary>A lane holds one while it works on an item.</summary>
    public SemaphoreSlim Cores { get; }

    public CancellationToken Cancellation => workers.Cancellation;

    public T Time<T>(string step, Func<T> work)
    {
        long started = Stopwatch.GetTimestamp();
        T result = work();
        workers.Spent?.Invoke(step, Stopwatch.GetElapsedTime(started));
        return result;
    }

    public void Time(string step, Action work) =>
        Time(
            step,
            () =>
            {
                work();
                return 0;
            }
        );
}
