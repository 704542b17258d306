using System.IO.Hashing;
using System.Net.Http.Headers;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>A server's answer to a request for a range.</summary>
/// <param name="Body">Its bytes, still to be received.</param>
/// <param name="Owner">Holds the connection.</param>
/// <param name="Range">Null where the server has ignored the range, and sends the whole file.</param>
/// <param name="BodyLength">Null where it is not stated.</param>
/// <param name="Version">Changes with the file's content. Null where the server sends nothing that does.</param>
internal sealed record Reply(
    Stream Body,
    IDisposable Owner,
    ContentRangeHeaderValue? Range,
    long? BodyLength,
    string? Version
) : IDisposable
{
    public long Start => Range?.From ?? 0;

    public long? FileLength => Range is null ? BodyLength : Range.Length;

    /// <summary>Returns 0 at the end. The timer starts anew with each call, so only silence runs it out.</summary>
    public int Receive(Memory<byte> room, CancellationTokenSource timer)
    {
        timer.CancelAfter(Retries.Patience);
        return Body.ReadAsync(room, timer.Token).AsTask().GetAwaiter().GetResult();
    }

    /// <summary>
    /// A server may start a range earlier than it was asked to, such as where a block of its cache does.
    /// </summary>
    public void SkipTo(long offset, CancellationTokenSource timer)
    {
        if (Start > offset || Range?.To < offset)
            throw new IOException("the server sends another range than the one asked for");
        byte[] skipped = new byte[Math.Min(1 << 16, offset - Start)];
        for (long left = offset - Start; left > 0;)
            left -= Receive(skipped.AsMemory(0, (int)Math.Min(skipped.Length, left)), timer) is > 0 and var count
                ? count
                : throw CutShort();
    }

    /// <summary>Copies the body to a temporary file.</summary>
    public (SpooledSource Copy, ulong Hash) Spool(string name, string tempFolder, CancellationTokenSource timer)
    {
        var hash = new XxHash64();
        var copy = SpooledSource.Of(name, tempFolder, sink =>
        {
            byte[] buffer = new byte[1 << 20];
            for (int count; (count = Receive(buffer, timer)) > 0;)
            {
                hash.Append(buffer.AsSpan(0, count));
                sink.Write(buffer.AsSpan(0, count));
            }
            if (sink.Position < BodyLength)
                throw CutShort();
        });
        return (copy, hash.GetCurrentHashAsUInt64());
    }

    public static IOException CutShort() => new("the answer is cut short");

    public void Dispose() => Owner.Dispose();
}
