using System.Net;
using System.Net.Http.Headers;
using System.Text;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>A file on a web server. Only GET is used, since a signed link allows nothing else.</summary>
internal sealed class WebFile : RemoteSource
{
    private static readonly HttpClient Client = new() { Timeout = Timeout.InfiniteTimeSpan };
    private static readonly ByteRange FirstByte = new(0, 1);

    private WebFile(string name, FileIdentity identity, Storage storage, Source? copy)
        : base(name, identity, storage) => Copy = copy;

    public static WebFile At(string name, Storage storage) => Retries.Run($"read {name}", timer =>
        {
            using Reply reply = Ask(name, FirstByte, timer.Token);
            Source? copy = reply.Range is null ? reply.Spool(name, storage.TempFolder, timer) : null;
            long length = copy?.Length
                ?? reply.FileLength
                ?? throw Fault.Storage($"Cannot read {name}: the server does not tell its length.");
            return new WebFile(name, RemoteIdentity.Of(name, length, reply.Version), storage, copy);
        });

    public override void CheckUnchanged()
    {
        if (Copy is null && Length > 0)
            Fetch(FirstByte);
    }

    protected override Reply Get(ByteRange range, CancellationToken cancellation) => Ask(Name, range, cancellation);

    private static Reply Ask(string name, ByteRange range, CancellationToken cancellation)
    {
        if (!Uri.TryCreate(SignedLinks.Restore(name), UriKind.Absolute, out Uri? link))
            throw Fault.Usage($"{name} is no valid link.");
        using var request = new HttpRequestMessage(HttpMethod.Get, link);
        request.Headers.Range = new(range.Offset, range.End - 1);
        request.Headers.UserAgent.Add(new("genomeadjust", Product.Version));
        if (link.UserInfo is [_, ..] user)
            request.Headers.Authorization = new(
                "Basic",
                Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(user)))
            );
        HttpResponseMessage response = Client
            .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation)
            .GetAwaiter()
            .GetResult();
        HttpContentHeaders content = response.Content.Headers;
        string? version = response.Headers.ETag?.Tag ?? content.LastModified?.ToString("O");
        switch (response.StatusCode)
        {
            case HttpStatusCode.OK:
                return new(response.Content.ReadAsStream(cancellation), response, null, content.ContentLength, version);
            case HttpStatusCode.PartialContent when content.ContentRange is { } sent:
                return new(response.Content.ReadAsStream(cancellation), response, sent, content.ContentLength, version);
            case HttpStatusCode.RequestedRangeNotSatisfiable when range == FirstByte:
                // An empty file has no first byte.
                return new(Stream.Null, response, new ContentRangeHeaderValue(length: 0), 0, version);
            default:
                using (response)
                    throw new HttpRequestException(null, null, response.StatusCode);
        }
    }
}
