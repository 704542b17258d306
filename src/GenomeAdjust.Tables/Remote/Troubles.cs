using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Security.Authentication;
using Amazon.Runtime;
using Amazon.Runtime.Internal;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Remote;

/// <summary>Why an attempt at a request has failed.</summary>
/// <param name="Status">That of HTTP, or 0 where no answer came.</param>
/// <param name="Text">Follows "Cannot read NAME:".</param>
/// <param name="MayPass">Whether another attempt could succeed.</param>
internal sealed record Trouble(int Status, string Text, bool MayPass)
{
    /// <summary>How long the server has asked to be left alone.</summary>
    public TimeSpan Wait { get; init; }
}

/// <summary>A web server's answer with another status than those of a file.</summary>
internal sealed class WebRefusal(HttpResponseMessage answer) : Exception
{
    public int Status { get; } = (int)answer.StatusCode;

    public TimeSpan Wait { get; } = Troubles.WaitIn(answer.Headers.RetryAfter, answer.Headers.Date);
}

/// <summary>Tells what the exceptions of the SDK and of HTTP mean.</summary>
internal static class Troubles
{
    /// <summary>
    /// Null for an exception of another kind. A server's own words are left out, as they may quote the request with its
    /// signature.
    /// </summary>
    public static Trouble? Of(Exception e, bool isGoogle) =>
        e switch
        {
            CredentialsException => new(0, e.Message, MayPass: false),
            AmazonUnmarshallingException { StatusCode: < System.Net.HttpStatusCode.MultipleChoices }
            or System.Xml.XmlException => new(0, "the server's answer cannot be read", MayPass: true),
            AmazonServiceException { StatusCode: not 0 } refusal => Answer(
                (int)refusal.StatusCode,
                refusal.ErrorCode,
                isGoogle
            ) with
            {
                Wait = WaitIn(refusal),
            },
            WebRefusal refusal => Answer(refusal.Status, null, isGoogle) with { Wait = refusal.Wait },
            HttpRequestException { StatusCode: { } status } => Answer((int)status, null, isGoogle),
            HttpRequestException { InnerException: AuthenticationException cause } => new(
                0,
                $"{cause.Message.TrimEnd('.')}. SSL_CERT_FILE names other certificates to trust",
                MayPass: false
            ),
            ArgumentException when e.Message.Contains("S3 URI", StringComparison.Ordinal) => new(
                307,
                "the server sends on to another address, which is followed only among Amazon's own. "
                    + "Name that address in AWS_ENDPOINT_URL",
                MayPass: false
            ),
            OperationCanceledException or TimeoutException => new(0, "the server does not answer", MayPass: true),
            HttpRequestException or IOException or SocketException => new(0, e.Message, MayPass: true),
            AmazonServiceException { InnerException: { } cause } when Of(cause, isGoogle) is { } trouble => trouble,
            AmazonClientException or AmazonServiceException => new(0, OfSettings(e), MayPass: false),
            _ => null,
        };

    public static string? HeaderOf(AmazonServiceException refusal, string name) =>
        refusal.InnerException is HttpErrorResponseException { Response: var answer }
        && answer.GetHeaderValue(name) is [_, ..] value
            ? value
            : null;

    /// <summary>Retry-After holds seconds, or a time by the server's own clock.</summary>
    public static TimeSpan WaitIn(RetryConditionHeaderValue? retryAfter, DateTimeOffset? serversTime) =>
        retryAfter?.Delta ?? retryAfter?.Date - (serversTime ?? DateTimeOffset.UtcNow) ?? TimeSpan.Zero;

    private static TimeSpan WaitIn(AmazonServiceException refusal)
    {
        RetryConditionHeaderValue? Parsed(string header) =>
            RetryConditionHeaderValue.TryParse(HeaderOf(refusal, header), out var parsed) ? parsed : null;
        return WaitIn(Parsed("Retry-After"), Parsed("Date")?.Date);
    }

    private static string OfSettings(Exception e) =>
        e.Message.Contains("credentials", StringComparison.OrdinalIgnoreCase) && e.InnerException is null
            ? "no AWS credentials are found. Set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. "
                + $"A public bucket is read with {Setting.Unsigned}"
            : e.Message;

    private static Trouble Answer(int status, string? code, bool isGoogle) =>
        new(
            status,
            $"the server answers {status}{(code is null ? "" : $" {Wording.Printable(code)}")}"
                + (status, code) switch
                {
                    (_, "ExpiredToken" or "TokenRefreshRequired") =>
                        ", so the credentials have expired. Those of a profile or a role are renewed during a job",
                    (_, "InvalidObjectState") => ", so the object is archived. Restore it first",
                    (_, "RequestTimeTooSkewed") => ", so this machine's clock is wrong",
                    (400, "UserProjectMissing" or "BadRequest") when isGoogle =>
                        $". Check whether the bucket needs {Setting.BillingProject}",
                    (400, "BadRequest") => ". Check whether the credentials have expired",
                    (401 or 403, null) => ", so access is denied. A signed link may have expired",
                    (401 or 403, _) => ". Check the credentials, and whether the bucket needs "
                        + (isGoogle ? Setting.BillingProject : Setting.RequesterPays),
                    (404, null) => ", so there is no such file",
                    _ => "",
                },
            MayPass: status is 408 or 429 or 500 or 502 or 503 or 504
                || code
                    is "RequestTimeout"
                        or "RequestTimeTooSkewed"
                        or "InternalError"
                        or "SlowDown"
                        or "ServiceUnavailable"
                        or "OperationAborted"
        );
}
