namespace GenomeAdjust.Native;

/// <summary>
/// Cancels a token once the caller has set a flag, as it can from another thread or a signal's handler.
/// </summary>
internal sealed unsafe class StopFlag : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    private readonly CancellationTokenSource source = new();
    private readonly ManualResetEventSlim done = new(initialState: false, spinCount: 0);
    private readonly Thread? watcher;

    /// <param name="flag">Null where the call cannot be stopped.</param>
    public StopFlag(int* flag)
    {
        if (flag is null)
            return;
        if (*flag != 0)
            source.Cancel();

        // The threads of the pool are busy with the call itself.
        watcher = new(() =>
        {
            while (!done.Wait(Interval))
            {
                if (Volatile.Read(ref *flag) != 0)
                    source.Cancel();
            }
        });
        watcher.Start();
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        done.Set();
        watcher?.Join();
        done.Dispose();
        source.Dispose();
    }
}
