using Amazon.Runtime;
using Amazon.Runtime.CredentialManagement;

namespace GenomeAdjust.Tables.Remote;

/// <summary>What the environment says about gs://. Google's XML interface takes the requests of S3.</summary>
internal static class GoogleStorage
{
    /// <summary>Null where AWS_ENDPOINT_URL makes gs:// and s3:// one service.</summary>
    public static string? Endpoint { get; } =
        Variable("STORAGE_EMULATOR_HOST") is { } host
            ? host.Contains("://", StringComparison.Ordinal)
                ? host
                : $"http://{host}"
            : NamesAnotherServer()
                ? null
                : "https://storage.googleapis.com";

    /// <summary>Whether the AWS settings hold Google's keys for S3 clients, whose IDs all start alike.</summary>
    public static bool HasKeys() =>
        (Variable("AWS_ACCESS_KEY_ID") ?? KeyOfProfile())?.StartsWith("GOOG", StringComparison.Ordinal) == true;

    private static bool NamesAnotherServer()
    {
        try
        {
            return AwsSettings.Use(() => new Amazon.S3.AmazonS3Config().ServiceURL) is not null;
        }
        catch (Exception e) when (Troubles.Of(e, isGoogle: true) is not null)
        {
            // The first request meets the same fault before it is sent, and reports it.
            return false;
        }
    }

    private static string? KeyOfProfile() =>
        new CredentialProfileStoreChain().TryGetProfile(Variable("AWS_PROFILE") ?? "default", out var profile)
            ? profile.Options.AccessKey
                ?? (
                    profile.Options.CredentialProcess is { } command
                        ? new ProcessAWSCredentials(command).GetCredentials().AccessKey
                        : null
                )
            : null;

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is [_, ..] set ? set : null;
}
