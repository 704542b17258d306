using System.Collections.Concurrent;
using System.Net;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

/// <summary>The answers that Amazon's documents allow, beside the usual ones.</summary>
[Trait("Length", "Long")]
public class S3ProtocolTests : BucketSandbox
{
    private const string Job = "adjust s3://b/in/a.tsv -o s3://b/out.tsv -m bh";
    private const string Table = "p\n0.25\n0.5\n";
    private const string Adjusted = "p\tp_bh\n0.25\t0.5\n0.5\t0.5\n";

    public S3ProtocolTests() => Put("in/a.tsv", Table);

    [Theory]
    [InlineData("")]
    [InlineData("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n   \n")]
    [InlineData("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n   \n<Error><Code>InternalError</Code></Error>")]
    [InlineData("<CompleteMultipartUploadResult><Key>out.t")]
    public void A_completion_that_is_not_confirmed_is_repeated_and_at_last_aborted(string body)
    {
        // The old object has the length of the new one, and must not pass for it.
        string old = Adjusted.Replace("0.25", "0.35");
        Put("out.tsv", old);
        int left = 3;
        Bucket.Interfere = exchange => IsCompletion(exchange) && left-- > 0 && MockBucket.Say(exchange, body);
        Refuses(Job, 4, "Cannot write s3://b/out.tsv", "tried 3 times");
        Assert.Equal(old, Get("out.tsv"));
        Assert.Empty(Bucket.Uploads);
        left = 2;
        WritesTheTable();
    }

    [Fact]
    public void A_completion_whose_answer_is_lost_is_confirmed_by_the_object()
    {
        Bucket.LosesCompletions = true;
        WritesTheTable();
    }

    [Theory]
    [InlineData("POST", "uploads")]
    [InlineData("PUT", "partNumber")]
    [InlineData("PUT", "_SUCCESS")]
    [InlineData("GET", "list-type")]
    [InlineData("HEAD", "")]
    public void No_other_request_succeeds_by_its_status_alone(string verb, string sign)
    {
        Bucket.Interfere = exchange =>
            exchange.Request.HttpMethod == verb
            && exchange.Request.RawUrl.Contains(sign, StringComparison.Ordinal)
            && !(sign == "_SUCCESS" && exchange.Request.QueryString.Count > 0)
            && MockBucket.Say(exchange, "");
        Refuses("adjust s3://b/in -o s3://b/out", 4, "tried 3 times");
        Assert.Empty(Bucket.Uploads);
    }

    [Theory]
    [InlineData("<IsTruncated>true</IsTruncated><NextContinuationToken>in/</NextContinuationToken>", 1, 0)]
    [InlineData("<IsTruncated>true</IsTruncated><NextContinuationToken>in/</NextContinuationToken>", 99, 4)]
    [InlineData("<IsTruncated>true</IsTruncated>", 1, 4)]
    public void An_empty_page_is_not_the_last_and_a_list_without_an_end_is_refused(string page, int times, int code)
    {
        Bucket.Interfere = exchange =>
            exchange.Request.QueryString["list-type"] is not null
            && times-- > 0
            && MockBucket.Say(exchange, $"<ListBucketResult>{page}</ListBucketResult>");
        Outcome outcome = Attempt("adjust s3://b/in/");
        Assert.Equal(code, outcome.Code);
        Assert.Contains(code == 0 ? "2 rows" : "breaks off its list", outcome.Error);
    }

    [Fact]
    public void A_key_may_hold_what_XML_cannot()
    {
        Put("in/b\u0001\r +%41.tsv ", Table);
        Assert.Contains("4 rows", Run("adjust s3://b/in/").Error);
    }

    [Fact]
    public void A_folder_is_read_by_one_who_may_read_nothing_else()
    {
        Bucket.Interfere = exchange =>
            exchange.Request.RawUrl is "/b/in" or "/b/other" && MockBucket.Refuse(exchange, 403, "AccessDenied");
        Assert.Contains("2 rows", Run("adjust s3://b/in").Error);
        Refuses("adjust s3://b/other", 4, "403");
    }

    [Theory]
    [InlineData("s3://b", 503, "2")]
    [InlineData("s3://b", 429, "date")]
    [InlineData("WEB/b", 429, "2")]
    [InlineData("WEB/b", 503, "date")]
    public void No_request_comes_before_the_time_that_the_server_names(string place, int status, string wait)
    {
        // The server's clock is an hour ahead.
        DateTime? welcome = null;
        Bucket.Interfere = exchange =>
        {
            DateTime now = DateTime.UtcNow;
            if (welcome is not null)
                return now < welcome && MockBucket.Refuse(exchange, 403, "TooEarly");
            welcome = now.AddSeconds(2);
            exchange.Response.Headers["Date"] = $"{now.AddHours(1):r}";
            exchange.Response.Headers["Retry-After"] = wait == "date" ? $"{now.AddHours(1).AddSeconds(2):r}" : wait;
            return MockBucket.Refuse(exchange, status, "SlowDown");
        };
        Run($"adjust {place.Replace("WEB", Bucket.Endpoint)}/in/a.tsv");
    }

    [Fact]
    public void A_wait_past_the_limit_ends_the_job()
    {
        Bucket.Interfere = exchange =>
        {
            exchange.Response.Headers["Retry-After"] = "3600";
            return MockBucket.Refuse(exchange, 503, "SlowDown");
        };
        Refuses(Job, 4, "come back in 3,600 seconds, and the limit is 120");
    }

    [Fact]
    public void A_region_that_only_the_body_names_is_followed()
    {
        Bucket.Interfere = exchange =>
        {
            if (exchange.Request.HttpMethod == "HEAD" || Signer(exchange).Contains("/lab-1/", StringComparison.Ordinal))
                return false;
            exchange.Response.StatusCode = 400;
            return MockBucket.Say(
                exchange,
                "<Error><Code>AuthorizationHeaderMalformed</Code>"
                    + "<Message>Wrong region; expecting 'lab-1'</Message></Error>"
            );
        };
        WritesTheTable();
    }

    [Fact]
    public void A_redirect_from_another_service_is_refused_with_its_remedy()
    {
        Bucket.Interfere = exchange =>
        {
            exchange.Response.Headers["Location"] = $"{Bucket.Endpoint}/elsewhere";
            return MockBucket.Refuse(exchange, 307, "TemporaryRedirect");
        };
        Refuses(Job, 4, "Name that address in AWS_ENDPOINT_URL");
    }

    [Theory]
    [InlineData("GET")]
    [InlineData("HEAD")]
    [InlineData("PUT")]
    public void Credentials_that_expire_are_read_anew(string verb)
    {
        void SignAs(string id) => Write("credentials", $"[default]\naws_access_key_id={id}\naws_secret_access_key=s\n");
        SignAs("old");
        Variables["AWS_ACCESS_KEY_ID"] = Variables["AWS_SECRET_ACCESS_KEY"] = "";
        Variables["AWS_SHARED_CREDENTIALS_FILE"] = At("credentials");
        ConcurrentBag<string> refused = [];
        Bucket.Interfere = exchange =>
        {
            if (exchange.Request.HttpMethod != verb || !Signer(exchange).Contains("=old/", StringComparison.Ordinal))
                return false;
            SignAs("new");
            refused.Add(exchange.Request.RawUrl);
            return MockBucket.Refuse(exchange, 400, "ExpiredToken");
        };
        WritesTheTable();
        Assert.NotEmpty(refused);
    }

    [Theory]
    [InlineData("made-up-secret", "Line 2 in file")]
    [InlineData("credential_process = false", "exit value 1")]
    [InlineData("credential_process = echo made-up-secret", "JSON")]
    [InlineData("role_arn = arn:aws:iam::123456789012:role/r\nweb_identity_token_file = /absent", "TokenFile")]
    [InlineData("sso_session = absent\nsso_account_id = 1\nsso_role_name = r", "sso_session")]
    public void A_fault_in_a_profile_is_named_without_its_secrets(string profile, string phrase)
    {
        Write("config", $"[default]\n{profile}\n");
        Variables["AWS_ACCESS_KEY_ID"] = Variables["AWS_SECRET_ACCESS_KEY"] = "";
        Variables["AWS_CONFIG_FILE"] = At("config");
        foreach (string job in new[] { Job, Job.Replace("s3:", "gs:") })
        {
            Refuses(job, 4, phrase);
            Assert.DoesNotContain("made-up-secret", Attempt($"{job} -v").Error);
        }
    }

    [Theory]
    [InlineData(400, "ExpiredToken", "the credentials have expired")]
    [InlineData(403, "InvalidObjectState", "archived")]
    public void A_refusal_says_what_it_means(int status, string code, string phrase)
    {
        Bucket.Interfere = exchange =>
            exchange.Request.HttpMethod == "GET" && MockBucket.Refuse(exchange, status, code);
        Refuses(Job, 4, phrase);
    }

    private static bool IsCompletion(HttpListenerContext exchange) =>
        exchange.Request.HttpMethod == "POST" && exchange.Request.QueryString["uploadId"] is not null;

    private static string Signer(HttpListenerContext exchange) => exchange.Request.Headers["Authorization"];

    private void WritesTheTable()
    {
        Run(Job);
        Assert.Equal(Adjusted, Get("out.tsv"));
        Assert.Empty(Bucket.Uploads);
    }
}
