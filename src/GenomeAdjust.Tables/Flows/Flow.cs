using GenomeAdjust.Engine;

namespace GenomeAdjust.Tables.Flows;

/// <summary>Starts a <see cref="Flow{T}"/>.</summary>
internal static class Flow
{
    /// <summary>A first step that makes its items one after another, such as reading a file.</summary>
    public static Flow<T> From<T>(string step, IEnumerable<T> items) =>
        new(run => Timed(step, items, run)) { IsSequential = true };

    /// <summary>
    /// The items of each flow in turn. The next flow begins while the last items of this one are in work.
    /// </summary>
    public static Flow<T> Concat<T>(IEnumerable<Flow<T>> flows) =>
        new(run => flows.ToAsyncEnumerable().SelectMany(flow => flow.Pending(run)));

    private static async IAsyncEnumerable<Func<T>> Timed<T>(string step, IEnumerable<T> items, FlowRun run)
    {
        using IEnumerator<T> item = items.GetEnumerator();
        while (run.Time(step, item.MoveNext))
        {
            T current = item.Current;
            yield return () => current;
        }
    }
}

/// <summary>
/// Items on their way through named steps, such as read, decompress, parse, format, compress and write. Nothing happens
/// until the flow is run, and the items keep their order.
/// <para>
/// A step that takes items in order gets those of parallel steps through a bounded channel, so a slow step holds back
/// those before it.
/// Otherwise an item passes from step to step within one thread, while it is still in that core's cache.
/// </para>
/// <para>
/// A step owns the item that it is given: it frees it or passes it on. A failure takes the place of its item, so the
/// one that is thrown is the first in the file, whichever thread met one first. Work that has begun is then finished,
/// and the items that no step will take are disposed.
/// </para>
/// </summary>
/// <param name="pending">The items, each as the work that the parallel steps have yet to do on it.</param>
internal sealed class Flow<T>(Func<FlowRun, IAsyncEnumerable<Func<T>>> pending)
{
    /// <summary>
    /// Whether the last step so far makes its items one at a time, so that no work is pending on them.
    /// </summary>
    internal bool IsSequential { get; init; }

    /// <summary>A step that works on several items at once. It starts on them in their order.</summary>
    public Flow<TNext> Then<TNext>(string step, Func<T, TNext> work) => Then(step, (item, _) => work(item));

    /// <summary>The same for a step that needs the number of each item.</summary>
    public Flow<TNext> Then<TNext>(string step, Func<T, int, TNext> work) =>
        new(run =>
            pending(run)
                .Select<Func<T>, Func<TNext>>(
                    (before, number) =>
                        () =>
                        {
                            T item = before();
                            return run.Time(step, () => work(item, number));
                        }
                )
        );

    /// <summary>
    /// Gives the steps so far a thread of their own, which runs ahead. It pays for a slow sequential step.
    /// </summary>
    public Flow<T> Ahead() =>
        new(run =>
            run.Threads == 1 ? pending(run) : ThroughChannel(run, mostLanes: 1).Select<T, Func<T>>(item => () => item)
        )
        {
            IsSequential = true,
        };

    /// <summary>A step that takes one item at a time, and makes other items from them.</summary>
    public Flow<TNext> Regroup<TNext>(string step, Func<IRegrouper<T, TNext>> create)
        where TNext : class
    {
        async IAsyncEnumerable<Func<TNext>> Regrouped(FlowRun run)
        {
            using IRegrouper<T, TNext> regrouper = create();
            await foreach (T item in InOrder(run))
            {
                if (run.Time(step, () => regrouper.Take(item)) is { } next)
                    yield return () => next;
            }
            if (regrouper.Finish() is { } last)
                yield return () => last;
        }
        return new(Regrouped) { IsSequential = true };
    }

    /// <summary>Runs the flow into a last step, which takes one item at a time.</summary>
    public void Run(string step, Action<T> take, Workers workers) =>
        RunAsync(step, take, new FlowRun(workers)).GetAwaiter().GetResult();

    /// <summary>Runs the flow on the caller's thread, an item at a time, for a caller that may stop early.</summary>
    public IEnumerable<T> OneByOne() => InOrder(new FlowRun(new Workers(1))).ToBlockingEnumerable();

    internal IAsyncEnumerable<Func<T>> Pending(FlowRun run) => pending(run);

    private async Task RunAsync(string step, Action<T> take, FlowRun run)
    {
        await foreach (T item in InOrder(run))
            run.Time(step, () => take(item));
    }

    private IAsyncEnumerable<T> InOrder(FlowRun run) =>
        run.Threads == 1 || IsSequential ? OnThisThread(run) : ThroughChannel(run, run.Threads);

    private async IAsyncEnumerable<T> OnThisThread(FlowRun run)
    {
        await foreach (Func<T> work in pending(run))
        {
            yield return work();
            run.Cancellation.ThrowIfCancellationRequested();
        }
    }

    private async IAsyncEnumerable<T> ThroughChannel(FlowRun run, int mostLanes)
    {
        await using var lanes = new FlowLanes<T>(pending(run), run, mostLanes);
        await foreach (Task<T> item in lanes.Results)
            yield return await item;
    }
}

/// <summary>The state of a step that regroups items, as cutting text into whole lines does.</summary>
internal interface IRegrouper<in T, out TNext> : IDisposable
    where TNext : class
{
    /// <summary>Returns the new item that this one completes, if it does.</summary>
    TNext? Take(T item);

    /// <summary>What is left after the last item, if anything is.</summary>
    TNext? Finish();
}
