using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GenomeAdjust.Engine.Store;

/// <summary>
/// Stored bytes. A procedure gets the surveys of its slices in this form, since only it knows their types.
/// </summary>
internal abstract class Blob(long length)
{
    public long Length => length;

    public int Count<T>()
        where T : unmanaged => checked((int)(length / Unsafe.SizeOf<T>()));

    public void Read<T>(long first, Span<T> destination)
        where T : unmanaged
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(destination);
        long offset = first * Unsafe.SizeOf<T>();
        ArgumentOutOfRangeException.ThrowIfNegative(offset);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(offset + bytes.Length, length);
        if (!bytes.IsEmpty)
            ReadBytes(offset, bytes);
    }

    public T One<T>(long index = 0)
        where T : unmanaged
    {
        T value = default;
        Read(index, new Span<T>(ref value));
        return value;
    }

    public T[] ToArray<T>()
        where T : unmanaged
    {
        var values = new T[Count<T>()];
        Read(0, values.AsSpan());
        return values;
    }

    /// <summary>Says that some bytes will not be read again. No byte is named twice.</summary>
    public virtual void Spend(long offset, int count) { }

    protected abstract void ReadBytes(long offset, Span<byte> destination);
}

internal sealed class ArrayBlob(byte[] bytes) : Blob(bytes.Length)
{
    public static ArrayBlob Empty { get; } = new([]);

    public byte[] Bytes => bytes;

    public static ArrayBlob Of<T>(params ReadOnlySpan<T> values)
        where T : unmanaged => new(MemoryMarshal.AsBytes(values).ToArray());

    protected override void ReadBytes(long offset, Span<byte> destination) =>
        bytes.AsSpan((int)offset, destination.Length).CopyTo(destination);
}
