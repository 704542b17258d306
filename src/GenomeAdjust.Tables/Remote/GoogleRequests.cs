using System.Net;
using Amazon.Runtime;

namespace GenomeAdjust.Tables.Remote;

/// <summary>Adds to the SDK's requests what Google needs.</summary>
/// <param name="takesToken">False where the SDK signs them, or nobody does.</param>
/// <param name="billingProject">Who pays for them.</param>
internal sealed class GoogleRequests(bool takesToken, string? billingProject) : HttpClientFactory
{
    public override HttpClient CreateHttpClient(IClientConfig clientConfig) =>
        new(
            new Sender(takesToken, billingProject)
            {
                InnerHandler = new SocketsHttpHandler { AllowAutoRedirect = false },
            }
        )
        {
            Timeout = Timeout.InfiniteTimeSpan,
        };

    public override string GetConfigUniqueString(IClientConfig clientConfig) => $"gs {takesToken} {billingProject}";

    private sealed class Sender(bool takesToken, string? billingProject) : DelegatingHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            // Otherwise an object that is marked as gzip arrives unpacked, whole and without a length.
            if (request.Method == HttpMethod.Head || request.Headers.Range is not null)
                request.Headers.AcceptEncoding.Add(new("gzip"));
            if (!takesToken)
                return await base.SendAsync(request, cancellationToken);

            foreach (string name in request.Headers.Select(header => header.Key).Where(IsAmazons).ToArray())
                request.Headers.Remove(name);
            if (billingProject is not null)
                request.Headers.Add("x-goog-user-project", billingProject);
            request.Headers.Authorization = new("Bearer", await GoogleTokens.Current(cancellationToken));
            HttpResponseMessage response = await base.SendAsync(request, cancellationToken);
            if (response.StatusCode == HttpStatusCode.Unauthorized)
                await GoogleTokens.Renew(request, response, cancellationToken);
            return response;
        }

        private static bool IsAmazons(string header) => header.StartsWith("x-amz-", StringComparison.OrdinalIgnoreCase);
    }
}
