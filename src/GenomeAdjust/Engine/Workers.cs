using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace GenomeAdjust.Engine;

/// <summary>The threads that a stage may use.</summary>
internal sealed record Workers(int Threads, CancellationToken Cancellation = default)
{
    /// <summary>Is told, from any thread, the time that a named step has spent on an item.</summary>
    public Action<string, TimeSpan>? Spent { get; init; }

    /// <summary>The threads of each of so many pieces of work that run side by side.</summary>
    public Workers SharedAmong(int pieces) => this with { Threads = Math.Max(1, Threads / pieces) };

    /// <summary>
    /// Runs the items in parallel, started in order. After a failure no more are started, and that of the earliest item
    /// is thrown as it is.
    /// </summary>
    public void Run(int count, Action<int> body)
    {
        int next = -1;
        ConcurrentDictionary<int, ExceptionDispatchInfo> failures = [];
        bool hasFailed = false;
        void Work()
        {
            int item = 0;
            try
            {
                while (!Volatile.Read(ref hasFailed) && (item = Interlocked.Increment(ref next)) < count)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(item);
                }
            }
            catch (Exception e)
            {
                failures[item] = ExceptionDispatchInfo.Capture(e);
                Volatile.Write(ref hasFailed, true);
            }
        }

        int lanes = Math.Min(Threads, count);
        if (lanes > 1)
            Parallel.For(0, lanes, _ => Work());
        else
            Work();
        if (hasFailed)
            failures[failures.Keys.Min()].Throw();
    }
}
