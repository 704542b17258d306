using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

/// <summary>
/// gs:// as Google's documents describe it. A second mock hands out the tokens, also as the metadata server.
/// <c>tests/bucket-test</c> adds a user's own credentials, whose server cannot be named.
/// </summary>
[Trait("Length", "Long")]
public class GoogleStorageTests : BucketSandbox
{
    private const string Job = "adjust gs://b/in -o gs://b/out -m bh";
    private const string Adjusted = "p\tp_bh\n0.25\t0.5\n0.5\t0.5\n";

    private readonly MockBucket authority = new();
    private readonly ConcurrentBag<string> seen = [];
    private int tokens;

    public GoogleStorageTests()
    {
        Put("in/a.tsv", "p\n0.25\n0.5\n");
        Variables["STORAGE_EMULATOR_HOST"] = Bucket.Endpoint;
        Variables["GCE_METADATA_HOST"] = new Uri(authority.Endpoint).Authority;
        Variables["HOME"] = Folder;
        authority.Interfere = exchange =>
        {
            exchange.Response.Headers["Metadata-Flavor"] = "Google";
            string path = exchange.Request.Url.AbsolutePath;
            return MockBucket.Say(
                exchange,
                path.EndsWith("/token", StringComparison.Ordinal)
                    ? $$"""{"access_token": "token{{Interlocked.Increment(ref tokens)}}", "expires_in": 3600}"""
                    : "googleapis.com"
            );
        };
        Bucket.Interfere = Note;
    }

    [Theory]
    [InlineData("machine")]
    [InlineData("service account")]
    [InlineData("workload identity")]
    public void Default_credentials_give_a_token(string kind)
    {
        using var key = RSA.Create(2048);
        JsonObject credentials = kind switch
        {
            "service account" => new()
            {
                ["type"] = "service_account",
                ["client_email"] = "reader@example.org",
                ["private_key"] = key.ExportPkcs8PrivateKeyPem(),
                ["token_uri"] = $"{authority.Endpoint}/token",
            },
            "workload identity" => new()
            {
                ["type"] = "external_account",
                ["audience"] = "pool",
                ["subject_token_type"] = "urn:ietf:params:oauth:token-type:jwt",
                ["token_url"] = $"{authority.Endpoint}/token",
                ["credential_source"] = new JsonObject { ["file"] = At(Write("subject", "made-up")) },
            },
            _ => null,
        };
        if (credentials is not null)
            Variables["GOOGLE_APPLICATION_CREDENTIALS"] = At(Write("key.json", credentials.ToJsonString()));
        Assert.Equal("Bearer token1, header lab-1", Asked("--billing-project lab-1"));
    }

    [Fact]
    public void Keys_for_S3_clients_still_sign_and_then_pay_by_the_query()
    {
        Variables["AWS_ACCESS_KEY_ID"] = "GOOG1EMADEUP";
        Assert.Equal("AWS4-HMAC-SHA256, x-amz, query lab-1", Asked("--billing-project lab-1"));
        Assert.Equal(0, tokens);
    }

    [Fact]
    public void A_token_that_is_refused_is_renewed()
    {
        Bucket.Interfere = exchange =>
            exchange.Request is { HttpMethod: "PUT" } && exchange.Request.Headers["Authorization"] == "Bearer token1"
                ? MockBucket.Refuse(exchange, 401, "AuthenticationRequired")
                : Note(exchange);
        Assert.Contains("Bearer token2", Asked(""));
    }

    [Fact]
    public void One_job_uses_both_clouds_and_each_sees_only_its_own_credentials()
    {
        using var amazon = new MockBucket();
        Variables["AWS_ENDPOINT_URL"] = Variables["AWS_ENDPOINT_URL_S3"] = amazon.Endpoint;
        amazon.Interfere = Note;
        Run("adjust gs://b/in/a.tsv -o s3://b/in/a.tsv -m bh --billing-project lab-1");
        Assert.Equal(Adjusted, System.Text.Encoding.UTF8.GetString(amazon.Objects["in/a.tsv"]));
        Assert.Equal(["AWS4-HMAC-SHA256, x-amz", "Bearer token1, header lab-1"], seen.Distinct().Order());
    }

    [Fact]
    public void An_object_that_is_marked_as_gzip_is_read_as_it_is_stored()
    {
        Succeeds(@"printf 'p\n0.25\n0.5\n' | gzip >a.gz");
        Bucket.Objects["in/a.tsv"] = Bytes("a.gz");
        Bucket.Interfere = exchange =>
        {
            if (exchange.Request.RawUrl != "/b/in/a.tsv")
                return false;
            if (exchange.Request.Headers["Accept-Encoding"] != "gzip")
                return MockBucket.Say(exchange, "p\n0.25\n0.5\n");
            exchange.Response.Headers["Content-Encoding"] = "gzip";
            return false;
        };
        Assert.Equal(Adjusted, Run("adjust gs://b/in/a.tsv -o - -m bh").Out);
    }

    [Fact]
    public void No_part_is_copied()
    {
        PutTable("in.parquet", 80_000);
        Run("adjust gs://b/in.parquet -o gs://b/out.parquet -m bh");
        Run("adjust in.parquet -o out.parquet -m bh");
        Assert.Equal(Bytes("out.parquet"), Bucket.Objects["out.parquet"]);
    }

    [Fact]
    public void What_is_lacking_is_named()
    {
        Refuses($"{Job} --billing-project 'a b'", 2, "a project's ID");
        Bucket.Interfere = exchange => MockBucket.Refuse(exchange, 400, "UserProjectMissing");
        Refuses(Job, 4, "--billing-project");

        Bucket.Interfere = Note;
        authority.Interfere = exchange => MockBucket.Refuse(exchange, 404, "NoMetadataServer");
        Refuses(Job, 4, "gcloud auth application-default login", "--no-sign-request");
        Run("adjust gs://b/in --no-sign-request");
        Assert.DoesNotContain(seen, request => request.Contains("Bearer", StringComparison.Ordinal));

        Variables["GOOGLE_APPLICATION_CREDENTIALS"] = At("key.json");
        Refuses(Job, 4, "key.json");
        Write("key.json", """{"type": "service_account", "private_key": secret}""");
        Refuses(Job, 4, "holds none that can be used");
    }

    protected override void StopServers()
    {
        authority.Dispose();
        base.StopServers();
    }

    private bool Note(HttpListenerContext exchange)
    {
        WebHeaderCollection headers = (WebHeaderCollection)exchange.Request.Headers;
        string[] signs =
        [
            headers["Authorization"]?.Split(" Credential")[0],
            headers.AllKeys.Any(name => name.StartsWith("x-amz-", StringComparison.OrdinalIgnoreCase)) ? "x-amz" : null,
            headers["x-goog-user-project"] is { } inHeader ? $"header {inHeader}" : null,
            exchange.Request.QueryString["userProject"] is { } inQuery ? $"query {inQuery}" : null,
        ];
        seen.Add(string.Join(", ", signs.OfType<string>()));
        return false;
    }

    /// <summary>Runs the job, and returns the distinct ways in which its requests said who asks and who pays.</summary>
    private string Asked(string options)
    {
        Run($"{Job} {options}");
        Assert.Equal(Adjusted, Get("out/a.tsv"));
        return string.Join("; ", seen.Distinct().Order());
    }
}
