using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Sources;

/// <summary>
/// Where the bytes of an output go, in order. Disposing a sink completes nothing; <see cref="Flush"/> does.
/// </summary>
internal abstract class Sink(string name) : IDisposable
{
    public long Position { get; protected set; }

    /// <summary>What messages call the output.</summary>
    protected string Name => name;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            Append(bytes);
        }
        catch (Exception e) when (StorageFaults.Include(e))
        {
            throw StorageFaults.CannotWrite(name, e);
        }
        Position += bytes.Length;
    }

    /// <summary>Writes a buffer, and frees it.</summary>
    public void Write(ByteBuffer bytes)
    {
        using (bytes)
            Write(bytes.Written);
    }

    public void Copy(Source source, ByteRange range, CancellationToken cancellation)
    {
        using SourceReader reader = source.Open();
        using Scratch<byte> buffer = Scratch.Of<byte>(1 << 20);
        for (long at = range.Offset, copied; at < range.End; at += copied)
        {
            cancellation.ThrowIfCancellationRequested();
            if ((copied = CopyDirectly(reader, at, range.End - at)) > 0)
                continue;
            copied = Math.Min(buffer.Length, range.End - at);
            reader.Read(at, buffer.Span[..(int)copied]);
            Write(buffer.Span[..(int)copied]);
        }
    }

    /// <summary>Returns once the bytes are stored for good.</summary>
    public virtual void Flush() { }

    public abstract void Dispose();

    protected abstract void Append(ReadOnlySpan<byte> bytes);

    /// <summary>
    /// Copies some bytes without reading them, where the storage can. Returns how many; 0 where it cannot.
    /// </summary>
    protected virtual long CopyDirectly(SourceReader reader, long offset, long most) => 0;
}
