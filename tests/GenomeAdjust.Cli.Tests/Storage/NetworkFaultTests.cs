using System.Diagnostics;
using System.Net;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

/// <summary>Servers that refuse, break off or change their minds.</summary>
[Trait("Length", "Long")]
public class NetworkFaultTests : BucketSandbox
{
    private const string Job = "-o s3://b/out.parquet --hits s3://b/hits.tsv -m bh";

    public NetworkFaultTests() => PutTable("in.parquet", 80_000);

    [Theory]
    [InlineData("s3://b")]
    [InlineData("WEB/b")]
    public void Passing_trouble_changes_no_byte(string place)
    {
        // Each request is turned away the first time that it comes.
        System.Collections.Concurrent.ConcurrentDictionary<string, bool> seen = [];
        Bucket.Interfere = exchange =>
            seen.TryAdd(
                $"{exchange.Request.HttpMethod} {exchange.Request.RawUrl} {exchange.Request.Headers["Range"]}",
                true
            ) && MockBucket.Refuse(exchange, 503, "SlowDown");
        Bucket.CutsLeft = 3;
        Variables["AWS_MAX_ATTEMPTS"] = "9";
        GivesTheLocalBytes(place);
        Assert.True(Bucket.CutsLeft <= 0);
    }

    [Theory]
    [InlineData("s3://b")]
    [InlineData("WEB/b")]
    public void A_server_that_ignores_ranges_sends_the_file_once(string place)
    {
        Bucket.IgnoresRanges = true;
        Run($"adjust {Input(place)}");
        Assert.Equal(Bytes("in.parquet").Length, Bucket.Moved);
        GivesTheLocalBytes(place);
    }

    [Theory]
    [InlineData(403, "AccessDenied")]
    [InlineData(501, "NotImplemented")]
    public void Where_the_server_will_not_copy_the_bytes_are_uploaded(int status, string code)
    {
        int refused = 0;
        Bucket.Interfere = exchange =>
            exchange.Request.Headers["x-amz-copy-source"] is not null
            && Interlocked.Increment(ref refused) > 0
            && MockBucket.Refuse(exchange, status, code);
        GivesTheLocalBytes("s3://b");
        Assert.Equal(1, refused);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Where_the_server_denies_every_condition_it_copies_only_an_unchanged_object(bool changes)
    {
        byte[] changed = Bytes("in.parquet");
        changed[1000] ^= 1;
        List<bool> isConditional = [];
        Bucket.Interfere = exchange =>
        {
            if (exchange.Request.Headers["x-amz-copy-source"] is null)
                return false;
            isConditional.Add(exchange.Request.Headers["x-amz-copy-source-if-match"] is not null);
            if (isConditional[^1])
                return MockBucket.Refuse(exchange, 412, "PreconditionFailed");
            if (changes)
                Bucket.Objects["in.parquet"] = changed;
            return false;
        };
        if (changes)
            LeavesNothing($"s3://b/in.parquet {Job}", "in.parquet changed while it was being read");
        else
            GivesTheLocalBytes("s3://b");
        Assert.Equal([true, false], isConditional);
    }

    [Fact]
    public void A_long_text_is_fetched_once_and_in_whole_blocks()
    {
        const int Block = 8 << 20;
        PutTable("in.tsv", 300_000);
        System.Collections.Concurrent.ConcurrentBag<string> ranges = [];
        Bucket.Interfere = exchange =>
        {
            ranges.Add(exchange.Request.Headers["Range"]);
            return false;
        };
        Run("adjust s3://b/in.tsv -o out.tsv -m bh");
        Run("adjust in.tsv -o local.tsv -m bh");
        Assert.Equal(Bytes("local.tsv"), Bytes("out.tsv"));
        Assert.Contains($"bytes={5 * Block}-{6 * Block - 1}", ranges);
        Assert.InRange(Bucket.Moved, Bytes("in.tsv").Length, Bytes("in.tsv").Length + Block);
    }

    [Fact]
    public void Small_row_groups_share_their_requests()
    {
        Sql("copy (from './in.parquet') to './small.parquet' (row_group_size 2048)");
        Bucket.Objects["small.parquet"] = Bytes("small.parquet");
        int requests = 0;
        Bucket.Interfere = _ => Interlocked.Increment(ref requests) < 0;
        Run("adjust s3://b/small.parquet -o out.tsv -m bh");
        Run("adjust small.parquet -o local.tsv -m bh");
        Assert.Equal(Bytes("local.tsv"), Bytes("out.tsv"));

        // A request for each of the 10 columns in each of the 40 row groups would be twice as many.
        Assert.InRange(requests, 1, 200);
    }

    [Fact]
    public void Ranges_that_are_shorter_than_asked_for_use_up_no_attempts()
    {
        Bucket.LongestRange = 100_000;
        GivesTheLocalBytes("WEB/b");
    }

    [Fact]
    public void A_bucket_is_followed_to_its_region()
    {
        Bucket.Interfere = exchange =>
        {
            exchange.Response.Headers["x-amz-bucket-region"] = "eu-north-1";
            return !exchange.Request.Headers["Authorization"].Contains("/eu-north-1/", StringComparison.Ordinal)
                && MockBucket.Refuse(exchange, 301, "PermanentRedirect");
        };
        GivesTheLocalBytes("s3://b");
    }

    [Theory]
    [InlineData("GET", 403, "AccessDenied", 1, "Cannot read s3://b/in.parquet: the server answers 403 AccessDenied")]
    [InlineData("GET", 503, "SlowDown", 3, "503 SlowDown. It was tried 3 times.")]
    [InlineData("PUT", 500, "InternalError", 3, "Cannot write s3://b/out.parquet")]
    public void Lasting_trouble_ends_the_run_and_aborts_its_uploads(
        string verb,
        int status,
        string code,
        int attempts,
        string phrase
    )
    {
        int refused = 0;
        Bucket.Interfere = exchange =>
            exchange.Request.HttpMethod == verb
            && exchange.Request.Url.AbsolutePath != "/b/"
            && Interlocked.Increment(ref refused) > 0
            && MockBucket.Refuse(exchange, status, code);
        LeavesNothing($"s3://b/in.parquet {Job}", phrase);
        Assert.Equal(attempts, refused);
    }

    [Theory]
    [InlineData("s3://b", false)]
    [InlineData("WEB/b", false)]
    [InlineData("WEB/b", true)]
    public void A_body_that_always_breaks_off_is_no_table(string place, bool ignoresRanges)
    {
        (Bucket.CutsLeft, Bucket.IgnoresRanges) = (int.MaxValue, ignoresRanges);
        LeavesNothing($"{Input(place)} {Job}", "It was tried 3 times");
    }

    [Theory]
    [InlineData("s3://b", "POST")]
    [InlineData("WEB/b", "POST")]
    [InlineData("s3://b", "hits.tsv?partNumber")]
    [InlineData("WEB/b", "hits.tsv?partNumber")]
    public void An_input_that_changes_is_an_error_even_after_its_last_read(string place, string moment)
    {
        byte[] changed = Bytes("in.parquet");
        changed[1000] ^= 1;
        Bucket.Interfere = exchange =>
        {
            if ($"{exchange.Request.HttpMethod} {exchange.Request.RawUrl}".Contains(moment, StringComparison.Ordinal))
                Bucket.Objects["in.parquet"] = changed;
            return false;
        };
        LeavesNothing($"{Input(place)} {Job}", "in.parquet changed while it was being read");
    }

    [Fact]
    public void A_signal_aborts_the_uploads()
    {
        using var held = new ManualResetEventSlim();
        Bucket.Interfere = exchange =>
        {
            if (exchange.Request.HttpMethod == "PUT")
                held.Set();
            return exchange.Request.HttpMethod == "PUT";
        };
        Process run = Start($"genomeadjust adjust s3://b/in.parquet {Job}");
        Assert.True(held.Wait(TimeSpan.FromMinutes(1)));
        Assert.Equal(2, Bucket.Uploads.Count);
        Shell($"kill -TERM {run.Id}");
        Assert.Equal(143, Finish(run).Code);
        Assert.Empty(Bucket.Uploads);
        Assert.Empty(Bucket.Changes);
    }

    [Fact]
    public void No_secret_of_a_link_is_repeated_anywhere()
    {
        string link = Input("WEB/b").Replace("//", "//user:secret@") + "?id=1&signature=secret";
        Bucket.Interfere = exchange =>
            (
                exchange.Request.Headers["Authorization"] != "Basic dXNlcjpzZWNyZXQ="
                || exchange.Request.QueryString["signature"] != "secret"
            ) && MockBucket.Refuse(exchange, (int)HttpStatusCode.Forbidden, "AccessDenied");
        Write("job.json", $$"""{"input": "{{link}}", "summary": "out/job.json"}""");
        Directory.CreateDirectory(At("out"));
        string stages = Run($"submit '{link}' --summary out/cluster.json --work-dir work --prepare").Out;
        Assert.Equal("700\n", Succeeds("stat --format=%a work"));
        RunStages("work", stages);
        Outcome[] outcomes =
        [
            Run(
                $"adjust '{link}' -o out/a.parquet --summary out/s.json --report out/r.html "
                    + "--multiqc out/a_mqc.json -v --log-file out/log"
            ),
            Run("run job.json"),
            Run($"inspect '{link}'"),
            Attempt($"adjust '{link}s' -v"),
            Attempt($"adjust in.parquet '--group-table={link}s' --by c1 --across bh --hits out/h.tsv"),
            Attempt($"'{link}'"),
        ];
        Assert.Equal([0, 0, 0, 4, 4, 2], outcomes.Select(outcome => outcome.Code));
        IEnumerable<string> said = Directory
            .GetFiles(At("out"))
            .Select(Read)
            .Concat(outcomes.Select(one => one.Out + one.Error));
        Assert.All(said, text => Assert.DoesNotContain("secret", text));
        Assert.Equal(Input("WEB/b"), (string)Json("out/s.json")["inputs"][0]);
    }

    [Fact]
    public void Links_that_differ_in_their_queries_are_different_files()
    {
        Bucket.Interfere = exchange =>
        {
            exchange.Response.Close(
                System.Text.Encoding.UTF8.GetBytes($"p\n0.{exchange.Request.QueryString["id"]}\n"),
                true
            );
            return true;
        };
        Run($"adjust '{Bucket.Endpoint}/get.tsv?id=1' '{Bucket.Endpoint}/get.tsv?id=4' -o out -m bonferroni");
        Assert.Equal(
            ("p\tp_bonferroni\n0.1\t0.2\n", "p\tp_bonferroni\n0.4\t0.8\n"),
            (Read("out/get.tsv"), Read("out/get (2).tsv"))
        );
    }

    private string Input(string place) => $"{place.Replace("WEB", Bucket.Endpoint)}/in.parquet";

    private void GivesTheLocalBytes(string place)
    {
        Run($"adjust {Input(place)} {Job}");
        Run("adjust in.parquet -o out.parquet -m bh");
        Assert.Equal(Bytes("out.parquet"), Bucket.Objects["out.parquet"]);
        Assert.Empty(Bucket.Uploads);
    }

    private void LeavesNothing(string job, string phrase)
    {
        Refuses($"adjust {job}", 4, phrase);
        Assert.Empty(Bucket.Changes);
        Assert.Empty(Bucket.Uploads);
    }
}
