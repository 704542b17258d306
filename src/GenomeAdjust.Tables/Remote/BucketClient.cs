using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using Amazon;
using Amazon.Runtime;
using Amazon.Runtime.Credentials;
using Amazon.S3;
using Amazon.SecurityToken;
using Amazon.SSO;
using Amazon.SSOOIDC;

namespace GenomeAdjust.Tables.Remote;

/// <summary>
/// The SDK's client for one bucket. It follows the bucket to its region, and renews expired credentials.
/// </summary>
internal sealed partial class BucketClient(string scheme, RemoteAccess access)
{
    private const DynamicallyAccessedMemberTypes Constructors = DynamicallyAccessedMemberTypes.PublicConstructors;

    private readonly Lock making = new();
    private Signer? client;
    private string? region;

    public bool IsOfGoogle => scheme == "gs" && GoogleStorage.Endpoint is not null;

    /// <summary>One attempt at a request.</summary>
    public T Send<T>(Func<AmazonS3Client, Task<T>> request)
    {
        T SendWith(Signer signer)
        {
            // Credentials are fetched, and later renewed, only when they are asked for.
            if (signer.Credentials is not AnonymousAWSCredentials)
                AwsSettings.Use(signer.Credentials.GetCredentials);
            return request(signer.S3).GetAwaiter().GetResult();
        }

        Signer first;
        lock (making)
            first = client ??= AwsSettings.Use(Make);
        try
        {
            return SendWith(first);
        }
        catch (AmazonS3Exception refusal) when (RegionIn(refusal) is not null || MayHaveExpired(refusal))
        {
            return SendWith(Replace(first, RegionIn(refusal)));
        }
    }

    /// <summary>Amazon names the right region in a header, and some other services only in their message.</summary>
    private static string? RegionIn(AmazonS3Exception refusal) =>
        (int)refusal.StatusCode is 301 or 307 or 400
            ? Troubles.HeaderOf(refusal, "x-amz-bucket-region")
                ?? (ExpectedRegion().Match(refusal.Message) is { Success: true } named ? named.Groups[1].Value : null)
            : null;

    [GeneratedRegex("expecting '([a-z0-9-]+)'")]
    private static partial Regex ExpectedRegion();

    /// <summary>The answer to HEAD has no body, so its code is just the name of its status.</summary>
    private static bool MayHaveExpired(AmazonS3Exception refusal) =>
        (int)refusal.StatusCode == 401
        || refusal.ErrorCode
            is "ExpiredToken"
                or "TokenRefreshRequired"
                or "InvalidAccessKeyId"
                or "BadRequest"
                or "Forbidden";

    /// <summary>Many requests may be refused at once, and the first of them makes the new client for all.</summary>
    private Signer Replace(Signer refused, string? rightRegion)
    {
        lock (making)
        {
            if (client == refused || (rightRegion ?? region) != region)
            {
                region = rightRegion ?? region;
                client = AwsSettings.Use(Make);
            }
            return client!;
        }
    }

    // For roles and single sign-on, the SDK finds these classes by their names.
    [DynamicDependency(Constructors, typeof(AmazonSecurityTokenServiceClient))]
    [DynamicDependency(Constructors, typeof(AmazonSecurityTokenServiceConfig))]
    [DynamicDependency(Constructors, typeof(AmazonSSOClient))]
    [DynamicDependency(Constructors, typeof(AmazonSSOConfig))]
    [DynamicDependency(Constructors, typeof(AmazonSSOOIDCClient))]
    [DynamicDependency(Constructors, typeof(AmazonSSOOIDCConfig))]
    private Signer Make()
    {
        // Other services than Amazon's refuse its newer checksums. The signature or TLS covers each uploaded byte.
        var config = new AmazonS3Config
        {
            MaxErrorRetry = 0,
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
        };

        // Off EC2, asking the machine for its region would cost seconds.
        region ??= FallbackRegionFactory.GetRegionEndpoint(includeInstanceMetadata: false)?.SystemName ?? "us-east-1";

        // This is read for Google too, so that a fault in it stops the job rather than send it to another server.
        string? stated = config.ServiceURL;
        if ((IsOfGoogle ? GoogleStorage.Endpoint : stated) is { } endpoint)
            (config.ServiceURL, config.ForcePathStyle) = (endpoint, true);
        else
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(region);
        config.AuthenticationRegion = region;

        bool takesToken = IsOfGoogle && !access.Unsigned && !GoogleStorage.HasKeys();
        if (scheme == "gs")
            config.HttpClientFactory = new GoogleRequests(takesToken, access.BillingProject);

        // The SDK's shared resolver would hand out the same expired credentials again.
        using var resolver = new DefaultAWSCredentialsIdentityResolver();
        AWSCredentials credentials =
            access.Unsigned || takesToken ? new AnonymousAWSCredentials() : resolver.ResolveIdentity(config);
        AmazonS3Client s3 =
            scheme == "gs" && !takesToken && access.BillingProject is { } project
                ? new BilledClient(credentials, config, project)
                : new AmazonS3Client(credentials, config);
        s3.BeforeRequestEvent += LabelPartsAsBytes;
        return new(s3, credentials);
    }

    /// <summary>The SDK calls every part plain text, which a server may then spend its time compressing.</summary>
    private static void LabelPartsAsBytes(object sender, RequestEventArgs about)
    {
        if (about is WebServiceRequestEventArgs { Request: Amazon.S3.Model.UploadPartRequest, Headers: var headers })
            headers["Content-Type"] = "application/octet-stream";
    }

    private sealed record Signer(AmazonS3Client S3, AWSCredentials Credentials);
}
