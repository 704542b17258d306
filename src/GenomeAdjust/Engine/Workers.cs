using System.Runtime.ExceptionServices;

namespace GenomeAdjust.Engine;

/// <summary>The threads that a stage may use.</summary>
internal sealed record Workers(int Threads, CancellationToken Cancellation = default)
{
    /// <summary>Is told, from any thread, the time that a named step has spent on an item.</summary>
    public Action<string, TimeSpan>? Spent { get; init; }

    /// <summary>
    /// Runs the items in parallel, started in order. The first failure stops the rest and is thrown as it is.
    /// </summary>
    public void Run(int count, Action<int> body)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        void Work()
        {
            try
            {
                for (int item; Volatile.Read(ref failure) is null && (item = Interlocked.Increment(ref next)) < count;)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(item);
                }
            }
            catch (Exception e)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(e), null);
            }
        }

        int lanes = Math.Min(Threads, count);
        if (lanes > 1)
            Parallel.For(0, lanes, _ => Work());
        else
            Work();
        failure?.Throw();
    }
}
