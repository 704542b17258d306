using System.Diagnostics.CodeAnalysis;
using Amazon;
using Amazon.Runtime;
using Amazon.Runtime.Internal;
using Amazon.S3;
using Amazon.SecurityToken;
using Amazon.SSO;
using Amazon.SSOOIDC;

namespace GenomeAdjust.Tables.Remote;

/// <summary>The SDK's client for one bucket, which follows the bucket to its region.</summary>
internal sealed class BucketClient(string scheme, bool unsigned)
{
    private const string Google = "https://storage.googleapis.com";
    private const DynamicallyAccessedMemberTypes Constructors = DynamicallyAccessedMemberTypes.PublicConstructors;

    private readonly Lock making = new();
    private AmazonS3Client? client;

    /// <summary>One attempt at a request.</summary>
    public T Send<T>(Func<AmazonS3Client, Task<T>> request)
    {
        try
        {
            return request(Client(region: null)).GetAwaiter().GetResult();
        }
        catch (AmazonS3Exception refusal) when (RegionIn(refusal) is { } region)
        {
            return request(Client(region)).GetAwaiter().GetResult();
        }
    }

    private static string? RegionIn(AmazonS3Exception refusal) =>
        (int)refusal.StatusCode is 301 or 400
        && refusal.InnerException is HttpErrorResponseException { Response: var answer }
        && answer.GetHeaderValue("x-amz-bucket-region") is [_, ..] region
            ? region
            : null;

    private AmazonS3Client Client(string? region)
    {
        lock (making)
            return client =
                client is not null && (region is null || region == client.Config.AuthenticationRegion)
                    ? client
                    : Make(region);
    }

    // For roles and single sign-on, the SDK finds these classes by their names.
    [DynamicDependency(Constructors, typeof(AmazonSecurityTokenServiceClient))]
    [DynamicDependency(Constructors, typeof(AmazonSecurityTokenServiceConfig))]
    [DynamicDependency(Constructors, typeof(AmazonSSOClient))]
    [DynamicDependency(Constructors, typeof(AmazonSSOConfig))]
    [DynamicDependency(Constructors, typeof(AmazonSSOOIDCClient))]
    [DynamicDependency(Constructors, typeof(AmazonSSOOIDCConfig))]
    private AmazonS3Client Make(string? region)
    {
        // Other services than Amazon's refuse its newer checksums. The signature covers each uploaded byte.
        var config = new AmazonS3Config
        {
            MaxErrorRetry = 0,
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
        };

        // Off EC2, asking the machine for its region would cost seconds.
        region ??= FallbackRegionFactory.GetRegionEndpoint(includeInstanceMetadata: false)?.SystemName ?? "us-east-1";
        if ((config.ServiceURL ?? (scheme == "gs" ? Google : null)) is { } endpoint)
            (config.ServiceURL, config.ForcePathStyle) = (endpoint, true);
        else
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(region);
        config.AuthenticationRegion = region;
        return unsigned ? new(new AnonymousAWSCredentials(), config) : new(config);
    }
}
