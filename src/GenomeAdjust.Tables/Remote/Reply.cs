using System.Net.Http.Headers;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>A server's answer to a request for a range.</summary>
/// <param name="Body">Its bytes, still to be received.</param>
/// <param name="Owner">Holds the connection.</param>
/// <param name="Range">Null where the server has ignored the range, and sends the whole file.</param>
/// <param name="BodyLength">Null where it is not stated.</param>
/// <param name="Version">Changes with the file's content.</param>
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

    public SpooledSource Spool(string name, string tempFolder, CancellationTokenSource timer) =>
        SpooledSource.Of(name, tempFolder, sink =>
        {
            byte[] buffer = new byte[1 << 20];
            for (int count; (count = Receive(buffer, timer)) > 0;)
                sink.Write(buffer.AsSpan(0, count));
            if (sink.Position < BodyLength)
                throw CutShort();
        });

    public static IOException CutShort() => new("the answer is cut short");

    public void Dispose() => Owner.Dispose();
}
