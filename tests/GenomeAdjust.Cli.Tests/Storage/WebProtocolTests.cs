using System.Collections.Concurrent;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Cli.Tests;

/// <summary>The answers that RFC 9110 allows a web server, beside the usual ones.</summary>
[Trait("Length", "Long")]
public class WebProtocolTests : BucketSandbox
{
    public WebProtocolTests() => PutTable("in.parquet", 30_000);

    private string Link => $"{Bucket.Endpoint}/b/in.parquet";

    [Theory]
    [InlineData("ETag", "W/\"weak\"", true)]
    [InlineData("Server", "one that tells no version", true)]
    [InlineData("Last-Modified", "Fri, 01 Jan 2100 00:00:00 GMT", true)]
    [InlineData("Last-Modified", "Sat, 01 Jan 2000 00:00:00 GMT", false)]
    public void Ranges_are_joined_only_under_a_version_that_would_show_a_change(
        string header,
        string value,
        bool isWhole
    )
    {
        Bucket.StateVersion = headers => headers[header] = value;
        Run($"adjust {Link}");
        Assert.Equal(isWhole, Bucket.Moved == 1 + Bytes("in.parquet").Length);
        GivesTheLocalBytes(Link);
    }

    [Fact]
    public void A_range_may_start_early()
    {
        Bucket.RangeStep = 100_000;
        GivesTheLocalBytes(Link);
    }

    [Theory]
    [InlineData(206, "bytes 0-0/*")]
    [InlineData(416, "bytes */5")]
    public void A_file_whose_length_the_first_range_does_not_tell_is_fetched_whole(int status, string range)
    {
        Bucket.Interfere = exchange =>
        {
            if (exchange.Request.Headers["Range"] is null)
                return false;
            exchange.Response.StatusCode = status;
            exchange.Response.Headers["Content-Range"] = range;
            return MockBucket.Say(exchange, "P");
        };
        GivesTheLocalBytes(Link);
    }

    [Fact]
    public void A_part_with_the_status_of_a_whole_is_not_taken_for_the_file()
    {
        byte[] file = Bytes("in.parquet");
        Bucket.Interfere = exchange =>
        {
            int[] ends = [.. exchange.Request.Headers["Range"]["bytes=".Length..].Split('-').Select(int.Parse)];
            exchange.Response.Headers["ETag"] = "\"1\"";
            exchange.Response.Headers["Content-Range"] = $"bytes {ends[0]}-{ends[1]}/{file.Length}";
            exchange.Response.Close(file[ends[0]..(ends[1] + 1)], true);
            return true;
        };
        GivesTheLocalBytes(Link);
    }

    [Fact]
    public void A_password_follows_a_redirect_to_its_own_server_and_to_no_other()
    {
        using var mirror = new MockBucket();
        mirror.Objects["in.parquet"] = Bytes("in.parquet");
        ConcurrentBag<string> seen = [];
        void Note(string server, System.Net.HttpListenerRequest request) =>
            seen.Add($"{server} {request.Headers["Authorization"]} {request.Headers["Accept-Encoding"]}");
        Bucket.Interfere = exchange =>
        {
            Note("own", exchange.Request);
            exchange.Response.Headers["Location"] =
                exchange.Request.RawUrl == "/moved" ? $"{mirror.Endpoint}/b/in.parquet" : "/moved";
            return MockBucket.Refuse(exchange, 302, "Found");
        };
        mirror.Interfere = exchange =>
        {
            Note("other", exchange.Request);
            return false;
        };
        GivesTheLocalBytes(Link.Replace("//", "//user:secret@"));
        Assert.Equal(["other  identity", "own Basic dXNlcjpzZWNyZXQ= identity"], seen.Distinct().Order());
    }

    [Theory]
    [InlineData("/again", "more than 20 times")]
    [InlineData("file:///in.parquet", "from http to file")]
    public void A_redirect_that_leads_nowhere_is_refused(string to, string phrase)
    {
        Bucket.Interfere = exchange =>
        {
            exchange.Response.Headers["Location"] = to;
            return MockBucket.Refuse(exchange, 301, "Moved");
        };
        Refuses($"adjust {Link}", 4, phrase);
    }

    private void GivesTheLocalBytes(string link)
    {
        Run($"adjust {link} -o got.parquet -m bh");
        Run("adjust in.parquet -o out.parquet -m bh");
        Assert.Equal(Bytes("out.parquet"), Bytes("got.parquet"));
    }
}
