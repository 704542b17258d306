using GenomeAdjust.Tables.Messages;
using Google.Apis.Auth.OAuth2;
using Google.Apis.Auth.OAuth2.Responses;
using Google.Apis.Http;

namespace GenomeAdjust.Tables.Remote;

/// <summary>Access tokens from Google's default credentials. Its library renews each before it expires.</summary>
internal static class GoogleTokens
{
    private const string Scope = "https://www.googleapis.com/auth/cloud-platform";
    private const string LogIn = "Run 'gcloud auth application-default login', or set GOOGLE_APPLICATION_CREDENTIALS";

    private static readonly Lazy<GoogleCredential> Credential = new(Find);

    public static async Task<string> Current(CancellationToken cancellation)
    {
        try
        {
            return await Credential.Value.UnderlyingCredential.GetAccessTokenForRequestAsync(null, cancellation);
        }
        catch (TokenResponseException refusal)
        {
            throw (int?)refusal.StatusCode is 429 or >= 500
                ? new HttpRequestException(null, refusal, refusal.StatusCode)
                : new CredentialsException(
                    $"Google refuses the credentials ({Wording.Printable(refusal.Error?.Error ?? "no reason")}). "
                        + LogIn
                );
        }
        catch (Exception e) when (e is SubjectTokenException or InvalidOperationException or Google.GoogleApiException)
        {
            throw new CredentialsException($"Google's credentials give no token: {Wording.Printable(e.Message)}");
        }
    }

    /// <summary>A token may be refused before its time, as when the machine has slept.</summary>
    public static async Task Renew(
        HttpRequestMessage request,
        HttpResponseMessage refusal,
        CancellationToken cancellation
    )
    {
        if (Credential.Value.UnderlyingCredential is not IHttpUnsuccessfulResponseHandler renewer)
            return;
        try
        {
            await renewer.HandleResponseAsync(
                new()
                {
                    Request = request,
                    Response = refusal,
                    CancellationToken = cancellation,
                }
            );
        }
        catch (TokenResponseException)
        {
            // The refusal that led here is the one to report.
        }
    }

    private static GoogleCredential Find()
    {
        try
        {
            GoogleCredential found = GoogleCredential.GetApplicationDefaultAsync().GetAwaiter().GetResult();
            return found.IsCreateScopedRequired ? found.CreateScoped(Scope) : found;
        }
        catch (InvalidOperationException e)
        {
            // The parser's own words are left out, as they may quote a key.
            throw new CredentialsException(
                e.InnerException switch
                {
                    null =>
                        $"no Google credentials are found. {LogIn}. A public bucket is read with {Setting.Unsigned}",
                    IOException or UnauthorizedAccessException =>
                        $"the file of Google's credentials cannot be read: {e.InnerException.Message}",
                    _ => $"the file of Google's credentials holds none that can be used. {LogIn}",
                }
            );
        }
    }
}

/// <summary>
/// There are no credentials, and asking again would give none. The message follows "Cannot read NAME:".
/// </summary>
internal sealed class CredentialsException(string message) : Exception(message);
