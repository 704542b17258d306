using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Remote;

/// <summary>A request has failed for good. The status is that of HTTP, or 0 where no answer came.</summary>
internal sealed class RemoteFault(int status, string message) : Fault(FaultKind.Storage, message)
{
    public int Status => status;
}

/// <summary>
/// Repeats a request while its failure may pass. The SDK's own retries are off, since they would not cover a body that
/// is cut short, or a web server.
/// </summary>
internal static class Retries
{
    /// <summary>How long a server may stay silent.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>A server that asks for a longer pause ends the job, rather than hold its machine idle.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(120);

    /// <summary>With the default, the pauses add up to about 20 seconds.</summary>
    private static readonly int Attempts =
        int.TryParse(Environment.GetEnvironmentVariable("AWS_MAX_ATTEMPTS"), out int stated) && stated > 0 ? stated : 8;

    /// <param name="verb">Follows "Cannot" in a message.</param>
    /// <param name="name">What is asked for.</param>
    /// <param name="attempt">Is given the timer that ends it, and may set that anew.</param>
    /// <param name="stop">Ends all attempts.</param>
    public static T Run<T>(
        string verb,
        string name,
        Func<CancellationTokenSource, T> attempt,
        CancellationToken stop = default
    )
    {
        for (int made = 1; ; made++)
        {
            using var timer = CancellationTokenSource.CreateLinkedTokenSource(stop);
            timer.CancelAfter(Patience);
            try
            {
                return attempt(timer);
            }
            catch (Exception e) when (Troubles.Of(e, name.StartsWith("gs:", StringComparison.Ordinal)) is { } trouble)
            {
                RemoteFault Final(string more) =>
                    new(trouble.Status, $"Cannot {verb} {name}: {trouble.Text.TrimEnd('.')}.{more}");
                if (!trouble.MayPass || made >= Attempts || stop.IsCancellationRequested)
                    throw Final(made > 1 ? $" It was tried {made} times." : "");
                if (trouble.Wait > LongestWait)
                    throw Final(
                        $" It asks to come back in {trouble.Wait.TotalSeconds:N0} seconds, and the limit is "
                            + $"{LongestWait.TotalSeconds}."
                    );

                // At random, so that many tasks do not come back at once.
                double seconds = Math.Min(20, Math.ScaleB(0.1, made)) * (1 + Random.Shared.NextDouble()) / 2;
                stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Max(0, trouble.Wait.TotalSeconds) + seconds));
            }
        }
    }
}
