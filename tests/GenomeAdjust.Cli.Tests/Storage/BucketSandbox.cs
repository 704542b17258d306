namespace GenomeAdjust.Cli.Tests;

/// <summary>A sandbox whose program knows only the mock, with made-up keys. It is the proxy for all else.</summary>
public abstract class BucketSandbox : Sandbox
{
    protected BucketSandbox()
    {
        Variables["AWS_ENDPOINT_URL"] = Variables["AWS_ENDPOINT_URL_S3"] = Bucket.Endpoint;
        Variables["AWS_ACCESS_KEY_ID"] = "made-up-id";
        Variables["AWS_SECRET_ACCESS_KEY"] = "made-up-secret";
        Variables["AWS_EC2_METADATA_DISABLED"] = "true";
        Variables["AWS_CONFIG_FILE"] = Variables["AWS_SHARED_CREDENTIALS_FILE"] = At("no-such-file");
        Variables["AWS_PROFILE"] = "";
        Variables["AWS_REGION"] = "us-east-1";
        Variables["AWS_MAX_ATTEMPTS"] = "3";
        Variables["STORAGE_EMULATOR_HOST"] = Variables["GOOGLE_APPLICATION_CREDENTIALS"] = "";
        Variables["GCE_METADATA_HOST"] = new Uri(Bucket.Endpoint).Authority;
        Variables["https_proxy"] = Bucket.Endpoint;
        Variables["no_proxy"] = "127.0.0.1";
    }

    protected MockBucket Bucket { get; } = new();

    protected string[] Keys => [.. Bucket.Objects.Keys.Order(StringComparer.Ordinal)];

    protected void Put(string key, string text) => Bucket.Objects[key] = System.Text.Encoding.UTF8.GetBytes(text);

    protected string Get(string key) => System.Text.Encoding.UTF8.GetString(Bucket.Objects[key]);

    /// <summary>A table with ten columns of equal size, on the disk and in the bucket.</summary>
    protected void PutTable(string name, int rows)
    {
        string others = string.Join(", ", Enumerable.Range(1, 9).Select(column => $"u(i, {column}) as c{column}"));
        Sql(
            $"copy (select pow(u(i, 0), 2) as p, {others} from range({rows}) t(i)) to './{name}'  "
                + (name.EndsWith(".parquet", StringComparison.Ordinal) ? "(row_group_size 10240)" : "")
        );
        Bucket.Objects[name] = Bytes(name);
    }

    protected override void StopServers() => Bucket.Dispose();
}
