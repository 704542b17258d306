using System.Net;
using System.Net.Http.Headers;
using System.Text;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>Asks a web server, after RFC 9110. Only GET is used, since a signed link allows nothing else.</summary>
internal static class WebRequests
{
    private const int MostRedirects = 20;

    /// <summary>.NET's own redirects drop a password even on the way to the same server.</summary>
    private static readonly HttpClient Client = new(new SocketsHttpHandler { AllowAutoRedirect = false })
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    /// <summary>Null where the file has no such range. Without a range, all of it is asked for.</summary>
    public static Reply? Get(string name, ByteRange? range, CancellationToken cancellation)
    {
        HttpResponseMessage response = Follow(name, range, cancellation);
        HttpContentHeaders content = response.Content.Headers;
        Reply With(ContentRangeHeaderValue? sent) =>
            new(
                response.Content.ReadAsStream(cancellation),
                response,
                sent,
                content.ContentLength,
                VersionOf(response)
            );
        switch (response.StatusCode)
        {
            // Some servers send a part with the status of a whole.
            case HttpStatusCode.OK when content.ContentRange is { } sent && IsProperPart(sent, content.ContentLength):
                return With(sent);
            case HttpStatusCode.OK or HttpStatusCode.NonAuthoritativeInformation:
                return With(null);
            case HttpStatusCode.PartialContent when content.ContentRange is { HasRange: true } sent:
                return With(sent);
            case HttpStatusCode.RequestedRangeNotSatisfiable:
                response.Dispose();
                return null;
            default:
                using (response)
                    throw new WebRefusal(response);
        }
    }

    private static bool IsProperPart(ContentRangeHeaderValue sent, long? bodyLength) =>
        sent.To - sent.From + 1 is { } length && length != sent.Length && length == (bodyLength ?? length);

    /// <summary>
    /// A weak tag may stay while the bytes change. So may a time of change within its own second, which is why one
    /// counts only once it has passed.
    /// </summary>
    private static string? VersionOf(HttpResponseMessage response) =>
        response.Headers.ETag is { IsWeak: false } strong ? strong.Tag
        : response.Content.Headers.LastModified is { } changed && changed < response.Headers.Date
            ? changed.ToString("O")
        : null;

    /// <summary>Each request starts at the link itself, since where that leads may be valid only for a while.</summary>
    private static HttpResponseMessage Follow(string name, ByteRange? range, CancellationToken cancellation)
    {
        if (!Uri.TryCreate(SignedLinks.Restore(name), UriKind.Absolute, out Uri? link))
            throw Fault.Usage($"{name} is no valid link.");
        Uri place = link;
        for (int redirects = 0; redirects <= MostRedirects; redirects++)
        {
            bool isOwnServer = (place.Scheme, place.Authority) == (link.Scheme, link.Authority);
            HttpResponseMessage response = Send(place, isOwnServer ? link.UserInfo : "", range, cancellation);
            if (
                (int)response.StatusCode is not (301 or 302 or 303 or 307 or 308)
                || response.Headers.Location is not { } to
            )
                return response;
            response.Dispose();
            if (!Uri.TryCreate(place, to, out Uri? next) || (next.Scheme != "https" && next.Scheme != place.Scheme))
                throw Fault.Storage(
                    $"Cannot read {name}: the server sends on from {place.Scheme} to {next?.Scheme}, "
                        + "which is not followed."
                );
            place = next;
        }
        throw Fault.Storage($"Cannot read {name}: the server sends on more than {MostRedirects} times.");
    }

    private static HttpResponseMessage Send(Uri place, string user, ByteRange? range, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, place);
        request.Headers.Range = range is { } part ? new(part.Offset, part.End - 1) : null;
        request.Headers.UserAgent.Add(new("genomeadjust", Product.Version));

        // Without this header a server may compress each answer anew, and its ranges would not fit together.
        request.Headers.AcceptEncoding.Add(new("identity"));
        if (user != "")
        {
            string pair = Uri.UnescapeDataString(user.Contains(':', StringComparison.Ordinal) ? user : $"{user}:");
            request.Headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(pair)));
        }
        return Client
            .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation)
            .GetAwaiter()
            .GetResult();
    }
}
