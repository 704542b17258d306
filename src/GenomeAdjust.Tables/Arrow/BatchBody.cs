using System.Collections.Concurrent;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>
/// The buffers of a record batch, which any thread can read in any ranges. A compressed one is unpacked whole when it
/// is first needed, and kept until the last user of the body is done.
/// </summary>
internal sealed class BatchBody(BatchLayout layout, Action<long> reserve) : IDisposable
{
    /// <summary>In place of its length, this says that a buffer of a compressed body is stored as it is.</summary>
    private const long Stored = -1;

    private readonly ConcurrentDictionary<int, Lazy<Scratch<byte>>> unpacked = new(concurrencyLevel: 1, capacity: 4);
    private long unpackedBytes;
    private int users = 1;

    public BatchLayout Layout => layout;

    /// <summary>For one more user, who disposes it too.</summary>
    public BatchBody Shared()
    {
        Interlocked.Increment(ref users);
        return this;
    }

    public long LengthOf(SourceReader file, int buffer) =>
        layout.Codec is null ? layout.Buffers[buffer].Length : Unpacked(file, buffer).Length;

    /// <summary>Throws unless the buffer has so many bytes from an offset on.</summary>
    public void Check(SourceReader file, int buffer, long offset, long length)
    {
        if (offset < 0 || length < 0 || length > LengthOf(file, buffer) - offset)
            throw new InvalidDataException("a buffer is shorter than its values");
    }

    public void Read(SourceReader file, int buffer, long offset, Span<byte> destination)
    {
        Check(file, buffer, offset, destination.Length);
        if (layout.Codec is null)
            file.Read(layout.Buffers[buffer].Offset + offset, destination);
        else
            Unpacked(file, buffer).Span.Slice((int)offset, destination.Length).CopyTo(destination);
    }

    public void Dispose()
    {
        if (Interlocked.Decrement(ref users) > 0)
            return;
        foreach (Lazy<Scratch<byte>> buffer in unpacked.Values.Where(buffer => buffer.IsValueCreated))
            buffer.Value.Dispose();
    }

    private Scratch<byte> Unpacked(SourceReader file, int buffer) =>
        unpacked.GetOrAdd(buffer, _ => new(() => Unpack(file, layout.Buffers[buffer]))).Value;

    private Scratch<byte> Unpack(SourceReader file, ByteRange range)
    {
        if (range.Length == 0)
            return Scratch.Of<byte>(0);
        using Scratch<byte> packed = Allocate(range.Length < sizeof(long) ? -1 : range.Length, range.Length);
        file.Read(range.Offset, packed.Span);
        long length = BitConverter.ToInt64(packed.Span);
        ReadOnlySpan<byte> content = packed.Span[sizeof(long)..];
        long size = length == Stored ? content.Length : length;
        Scratch<byte> plain = Allocate(size, Interlocked.Add(ref unpackedBytes, size) + range.Length);
        try
        {
            if (length == Stored)
                content.CopyTo(plain.Span);
            else
                BodyCodecs.Decompress(layout.Codec!.Value, content, plain.Span);
            return plain;
        }
        catch
        {
            plain.Dispose();
            throw;
        }
    }

    private Scratch<byte> Allocate(long length, long inAll)
    {
        if (length < 0 || length > Array.MaxLength)
            throw new InvalidDataException(
                "a compressed buffer is damaged, or holds over 2 GB. Write it in smaller batches"
            );
        reserve(inAll);
        return Scratch.Of<byte>((int)length);
    }
}
