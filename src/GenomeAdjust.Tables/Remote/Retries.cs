using System.Net.Sockets;
using System.Security.Authentication;
using Amazon.Runtime;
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

    /// <summary>With the default, the pauses add up to about 20 seconds.</summary>
    private static readonly int Attempts =
        int.TryParse(Environment.GetEnvironmentVariable("AWS_MAX_ATTEMPTS"), out int stated) && stated > 0 ? stated : 8;

    /// <param name="action">Follows "Cannot" in a message.</param>
    /// <param name="attempt">Is given the timer that ends it, and may set that anew.</param>
    /// <param name="stop">Ends all attempts.</param>
    public static T Run<T>(string action, Func<CancellationTokenSource, T> attempt, CancellationToken stop = default)
    {
        for (int made = 1; ; made++)
        {
            using var timer = CancellationTokenSource.CreateLinkedTokenSource(stop);
            timer.CancelAfter(Patience);
            try
            {
                return attempt(timer);
            }
            catch (Exception e) when (TroubleOf(e) is { } trouble)
            {
                if (!trouble.MayPass || made >= Attempts || stop.IsCancellationRequested)
                    throw new RemoteFault(
                        trouble.Status,
                        $"Cannot {action}: {trouble.Text.TrimEnd('.')}."
                            + (made > 1 ? $" It was tried {made} times." : "")
                    );
            }

            // At random, so that many tasks do not come back at once.
            stop.WaitHandle.WaitOne(
                TimeSpan.FromSeconds(Math.Min(20, Math.ScaleB(0.1, made)) * (1 + Random.Shared.NextDouble()) / 2)
            );
        }
    }

    /// <summary>A server's own words are left out, as they may quote the request with its signature.</summary>
    private static Trouble? TroubleOf(Exception e) =>
        e switch
        {
            AmazonUnmarshallingException => new(0, "the server's answer cannot be read", MayPass: true),
            AmazonServiceException { StatusCode: not 0 } refusal => Answer((int)refusal.StatusCode, refusal.ErrorCode),
            HttpRequestException { StatusCode: { } status } => Answer((int)status, null),
            HttpRequestException { InnerException: AuthenticationException cause } => new(
                0,
                $"{cause.Message.TrimEnd('.')}. SSL_CERT_FILE names other certificates to trust",
                MayPass: false
            ),
            OperationCanceledException or TimeoutException => new(0, "the server does not answer", MayPass: true),
            HttpRequestException or IOException or SocketException => new(0, e.Message, MayPass: true),
            AmazonServiceException { InnerException: { } cause } when TroubleOf(cause) is { } trouble => trouble,
            AmazonClientException or AmazonServiceException => new(0, OfSettings(e), MayPass: false),
            _ => null,
        };

    private static string OfSettings(Exception e) =>
        e.Message.Contains("credentials", StringComparison.OrdinalIgnoreCase) && e.InnerException is null
            ? "no AWS credentials are found. Set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. "
                + $"A public bucket is read with {Setting.Unsigned}"
            : e.Message;

    private static Trouble Answer(int status, string? code) =>
        new(
            status,
            $"the server answers {status}{(code is null ? "" : $" {Wording.Printable(code)}")}"
                + (status, code) switch
                {
                    (401 or 403, null) => ", so access is denied. A signed link may have expired",
                    (401 or 403, _) => $". Check the credentials, and whether the bucket needs {Setting.RequesterPays}",
                    (404, null) => ", so there is no such file",
                    _ => "",
                },
            MayPass: status is 408 or 429 or 500 or 502 or 503 or 504
                || code is "RequestTimeout" or "RequestTimeTooSkewed" or "InternalError" or "SlowDown"
        );

    private sealed record Trouble(int Status, string Text, bool MayPass);
}
