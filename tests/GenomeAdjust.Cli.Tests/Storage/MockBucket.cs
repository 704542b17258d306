using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Xml.Linq;

namespace GenomeAdjust.Cli.Tests;

/// <summary>
/// The bucket "b" of an S3 service on 127.0.0.1, with the documented limits on pages and parts. It checks no
/// signatures, so it is a web server too. A test can step into any request.
/// </summary>
public sealed class MockBucket : IDisposable
{
    private static readonly XNamespace S3 = "http://s3.amazonaws.com/doc/2006-03-01/";
    private readonly HttpListener listener;
    private readonly System.Runtime.CompilerServices.ConditionalWeakTable<byte[], string> tags = [];
    private long moved;

    public MockBucket()
    {
        // Another test may take the port between our finding and using it.
        while (listener is not { IsListening: true })
        {
            using (var probe = new TcpListener(IPAddress.Loopback, 0))
            {
                probe.Start();
                Endpoint = $"http://{probe.LocalEndpoint}";
            }
            listener = new HttpListener { Prefixes = { Endpoint + "/" } };
            try
            {
                listener.Start();
            }
            catch (HttpListenerException) { }
        }
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public string Endpoint { get; }

    public ConcurrentDictionary<string, byte[]> Objects { get; } = [];

    public ConcurrentDictionary<string, ConcurrentDictionary<int, byte[]>> Uploads { get; } = [];

    /// <summary>The keys in the order in which they were written, or with a - before them deleted.</summary>
    public ConcurrentQueue<string> Changes { get; } = [];

    /// <summary>The bytes of objects and parts that have crossed the network.</summary>
    public long Moved => moved;

    /// <summary>Is called first for each request. It returns true where it has answered.</summary>
    public Func<HttpListenerContext, bool> Interfere { get; set; } = _ => false;

    public bool IgnoresRanges { get; set; }

    /// <summary>Whether an upload is completed, but the answer that says so stays empty.</summary>
    public bool LosesCompletions { get; set; }

    /// <summary>Null for the strong tag of S3.</summary>
    public Action<WebHeaderCollection> StateVersion { get; set; }

    /// <summary>A range starts at a multiple of this.</summary>
    public int RangeStep { get; set; } = 1;

    public int LongestRange { get; set; } = 1 << 30;

    /// <summary>How many more answers with a long body break off in its middle.</summary>
    public int CutsLeft { get; set; }

    public static bool Refuse(HttpListenerContext exchange, int status, string code)
    {
        exchange.Request.InputStream.CopyTo(Stream.Null);
        exchange.Response.StatusCode = status;
        Send(
            exchange,
            new XElement("Error", new XElement("Code", code), new XElement("Message", exchange.Request.RawUrl))
        );
        return true;
    }

    /// <summary>Answers with the status 200 and nothing but this body.</summary>
    public static bool Say(HttpListenerContext exchange, string body)
    {
        exchange.Request.InputStream.CopyTo(Stream.Null);
        exchange.Response.Close(System.Text.Encoding.UTF8.GetBytes(body), true);
        return true;
    }

    public void Dispose() => listener.Close();

    [SuppressMessage("Security", "CA5351", Justification = "S3 tags so.")]
    private static byte[] Md5(byte[] bytes) => MD5.HashData(bytes);

    /// <summary>An object that was joined from parts has a tag of theirs.</summary>
    private string ETag(byte[] bytes) => tags.GetValue(bytes, _ => $"\"{Convert.ToHexStringLower(Md5(bytes))}\"");

    private static void Send(HttpListenerContext exchange, XElement xml) =>
        exchange.Response.Close(
            exchange.Request.HttpMethod == "HEAD" ? [] : System.Text.Encoding.UTF8.GetBytes(xml.ToString()),
            true
        );

    private static XElement Xml(string name, params object[] content) => new(S3 + name, content);

    private static string KeyIn(string path) =>
        Uri.UnescapeDataString(path.Split('?')[0]).TrimStart('/').Split('/', 2).ElementAtOrDefault(1) ?? "";

    private static Range RangeIn(string header, int length)
    {
        int[] ends = [.. header["bytes=".Length..].Split('-').Select(int.Parse)];
        return ends[0]..Math.Min(length, ends[1] + 1);
    }

    private void Serve()
    {
        try
        {
            while (listener.GetContext() is var exchange)
                Task.Factory.StartNew(() => Interfere(exchange) || Answer(exchange), TaskCreationOptions.LongRunning);
        }
        catch (Exception e) when (e is HttpListenerException or ObjectDisposedException or InvalidOperationException)
        {
            // The test has ended.
        }
    }

    private bool Answer(HttpListenerContext exchange)
    {
        HttpListenerRequest request = exchange.Request;
        if (!request.RawUrl.StartsWith("/b/", StringComparison.Ordinal))
            return Refuse(exchange, 404, "NoSuchBucket");
        string key = KeyIn(request.RawUrl);
        using var body = new MemoryStream();
        request.InputStream.CopyTo(body);
        if (request.QueryString["uploadId"] is { } id)
            return Uploads.ContainsKey(id)
                ? ChangeUpload(exchange, id, key, body.ToArray())
                : Refuse(exchange, 404, "NoSuchUpload");
        switch (request.HttpMethod)
        {
            case "GET" when key == "":
                List(exchange);
                break;
            case "GET" or "HEAD":
                return Objects.TryGetValue(key, out byte[] content)
                    ? Get(exchange, content)
                    : Refuse(exchange, 404, "NoSuchKey");
            case "POST":
                Uploads[id = $"{Guid.NewGuid()}"] = [];
                Send(exchange, Xml("InitiateMultipartUploadResult", Xml("UploadId", id)));
                break;
            case "PUT":
                Store(key, body.ToArray());
                exchange.Response.Headers["ETag"] = ETag(body.ToArray());
                exchange.Response.Close();
                break;
            default:
                Objects.TryRemove(key, out _);
                Changes.Enqueue($"-{key}");
                exchange.Response.Close();
                break;
        }
        return true;
    }

    private void Store(string key, byte[] content)
    {
        Objects[key] = content;
        Changes.Enqueue(key);
    }

    private void List(HttpListenerContext exchange)
    {
        var query = System.Web.HttpUtility.ParseQueryString(exchange.Request.Url.Query);
        string[] keys =
        [
            .. Objects
                .Keys.Order(StringComparer.Ordinal)
                .Where(key => key.StartsWith(query["prefix"] ?? "", StringComparison.Ordinal))
                .Where(key => string.CompareOrdinal(key, query["continuation-token"]) > 0),
        ];
        Send(
            exchange,
            Xml(
                "ListBucketResult",
                Xml("IsTruncated", keys.Length > 1000),
                Xml("EncodingType", query["encoding-type"]),
                Xml("NextContinuationToken", keys.ElementAtOrDefault(999)),
                keys.Take(1000)
                    .Select(key =>
                        Xml(
                            "Contents",
                            Xml("Key", query["encoding-type"] == "url" ? WebUtility.UrlEncode(key) : key),
                            Xml("Size", Objects[key].Length),
                            Xml("ETag", ETag(Objects[key]))
                        )
                    )
            )
        );
    }

    private bool Get(HttpListenerContext exchange, byte[] content)
    {
        HttpListenerResponse response = exchange.Response;
        (StateVersion ?? (headers => headers["ETag"] = ETag(content)))(response.Headers);
        if (exchange.Request.Headers["If-Match"] is { } expected && expected != ETag(content))
            return Refuse(exchange, 412, "PreconditionFailed");
        Range range = ..content.Length;
        if (!IgnoresRanges && exchange.Request.Headers["Range"] is { } wanted)
        {
            if ((range = RangeIn(wanted, content.Length)).Start.Value >= content.Length)
                return Refuse(exchange, 416, "InvalidRange");
            range = (range.Start.Value / RangeStep * RangeStep)..Math.Min(
                range.End.Value,
                range.Start.Value + LongestRange
            );
            response.StatusCode = 206;
            response.Headers["Content-Range"] = $"bytes {range.Start}-{range.End.Value - 1}/{content.Length}";
        }
        ReadOnlySpan<byte> sent = content.AsSpan(range);
        response.ContentLength64 = sent.Length;
        bool cuts;
        lock (listener)
            cuts = exchange.Request.HttpMethod == "GET" && sent.Length > 1 && CutsLeft-- > 0;
        sent = exchange.Request.HttpMethod == "HEAD" ? [] : sent[..(cuts ? sent.Length / 2 : ^0)];
        Interlocked.Add(ref moved, sent.Length);
        response.OutputStream.Write(sent);
        if (cuts)
            response.Abort();
        else
            response.Close();
        return true;
    }

    private bool ChangeUpload(HttpListenerContext exchange, string id, string key, byte[] body)
    {
        HttpListenerRequest request = exchange.Request;
        if (request.HttpMethod == "PUT")
        {
            int number = int.Parse(request.QueryString["partNumber"], null);
            Interlocked.Add(ref moved, body.Length);
            if (request.Headers["x-amz-copy-source"] is { } source)
            {
                byte[] from = Objects[KeyIn(source)];
                if (request.Headers["x-amz-copy-source-if-match"] is { } tag && tag != ETag(from))
                    return Refuse(exchange, 412, "PreconditionFailed");
                body = from[RangeIn(request.Headers["x-amz-copy-source-range"], from.Length)];
            }
            Uploads[id][number] = body;
            exchange.Response.Headers["ETag"] = ETag(body);
            Send(exchange, Xml("CopyPartResult", Xml("ETag", ETag(body))));
            return true;
        }
        if (request.HttpMethod == "POST")
        {
            XElement[] named = [.. XElement.Load(new MemoryStream(body)).Elements()];
            byte[][] parts = [.. named.Select(part => Uploads[id][(int)part.Element(S3 + "PartNumber")])];
            if (
                parts is []
                || !parts.Select(ETag).SequenceEqual(named.Select(part => (string)part.Element(S3 + "ETag")))
            )
                return Refuse(exchange, 400, "InvalidPart");
            if (parts.SkipLast(1).Any(part => part.Length < 5 << 20))
                return Refuse(exchange, 400, "EntityTooSmall");
            using var whole = new MemoryStream();
            Array.ForEach(parts, part => whole.Write(part));
            byte[] joined = whole.ToArray();
            tags.Add(joined, $"\"{Convert.ToHexStringLower(Md5([.. parts.SelectMany(Md5)]))}-{parts.Length}\"");
            Store(key, joined);
            Uploads.TryRemove(id, out _);
            return LosesCompletions
                ? Say(exchange, "")
                : Say(exchange, $"{Xml("CompleteMultipartUploadResult", Xml("Key", key), Xml("ETag", ETag(joined)))}");
        }
        Uploads.TryRemove(id, out _);
        exchange.Response.StatusCode = 204;
        exchange.Response.Close();
        return true;
    }
}
