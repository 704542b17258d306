using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Tables.Values;

/// <summary>
/// Numbers distinct runs of bytes in the order in which they are met. Ten million must fit a small budget, so they lie
/// packed in chunks, with no object for each.
/// </summary>
internal sealed class DistinctValues : IDisposable
{
    public const int LookAhead = 8;

    /// <summary>Beside its bytes, a value takes its end, and up to four buckets while the table grows.</summary>
    public const int BytesBeside = sizeof(int) + 4 * sizeof(int);
    private const int ChunkBits = PackedValues.Bits;
    private readonly List<PackedValues> chunks = [];

    /// <summary>
    /// A bucket is 0, or a value's number plus 1. Its spare high bits hold some of the hash, which saves most
    /// comparisons.
    /// </summary>
    private Scratch<uint> buckets = Empty(256);

    public int Count { get; private set; }

    public IReadOnlyList<PackedValues> Chunks => chunks;

    public long Bytes { get; private set; }

    public ReadOnlySpan<byte> this[int number] => chunks[number >> ChunkBits][number & ((1 << ChunkBits) - 1)];

    public int Add(ReadOnlySpan<byte> value)
    {
        ref uint bucket = ref Bucket(value, out uint tag);
        if (bucket != 0)
            return NumberIn(bucket);
        if (Count >> ChunkBits == chunks.Count)
            chunks.Add(new PackedValues());
        chunks[^1].Add(value);
        bucket = tag | (uint)++Count;

        Bytes += value.Length + BytesBeside;
        if (Count > buckets.Length / 3 * 2)
            Grow();
        return Count - 1;
    }

    /// <summary>-1 for a value that was not added.</summary>
    public int Find(ReadOnlySpan<byte> value) => NumberIn(Bucket(value, out _));

    /// <summary>Has the processor fetch a value's bucket while it works on the values before.</summary>
    public unsafe void Expect(ReadOnlySpan<byte> value)
    {
        // The buckets lie in native memory, so the pointer needs no pin; the mask keeps it within them.
        Debug.Assert(int.IsPow2(buckets.Length), "The number of buckets is a power of two.");
        if (Sse.IsSupported)
            Sse.Prefetch0(Unsafe.AsPointer(ref buckets.Span[(int)XxHash3.HashToUInt64(value) & (buckets.Length - 1)]));
    }

    public void Dispose() => buckets.Dispose();

    private static Scratch<uint> Empty(int length)
    {
        Scratch<uint> empty = Scratch.Of<uint>(length);
        empty.Span.Clear();
        return empty;
    }

    private int NumberIn(uint bucket) => (int)(bucket & (buckets.Length - 1)) - 1;

    private ref uint Bucket(ReadOnlySpan<byte> value, out uint tag)
    {
        Span<uint> table = buckets.Span;
        ulong hash = XxHash3.HashToUInt64(value);
        uint mask = (uint)table.Length - 1;
        tag = (uint)(hash >> 32) & ~mask;
        int at = (int)(hash & mask);
        while (table[at] != 0 && ((table[at] & ~mask) != tag || !this[NumberIn(table[at])].SequenceEqual(value)))
            at = (int)((at + 1) & mask);
        return ref table[at];
    }

    private void Grow()
    {
        int length = checked(buckets.Length * 2);
        buckets.Dispose();
        if (length > 1 << 20)
            Scratch.ReleaseIdle();
        buckets = Empty(length);
        for (int number = 0; number < Count; number++)
        {
            if (number + LookAhead < Count)
                Expect(this[number + LookAhead]);
            ref uint bucket = ref Bucket(this[number], out uint tag);
            bucket = tag | (uint)(number + 1);
        }
    }
}

/// <summary>Consecutive values, packed.</summary>
internal sealed class PackedValues
{
    public const int Bits = 12;
    private readonly List<int> ends = [];
    private byte[] bytes = new byte[256];

    public ReadOnlySpan<byte> Bytes => bytes.AsSpan(0, ends[^1]);

    public ReadOnlySpan<int> Ends => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(ends);

    public ReadOnlySpan<byte> this[int index] => bytes.AsSpan((index == 0 ? 0 : ends[index - 1])..ends[index]);

    public void Add(ReadOnlySpan<byte> value)
    {
        int start = ends.Count == 0 ? 0 : ends[^1];
        int end = checked(start + value.Length);

        // A chunk that is full gives back the room that it no longer needs.
        bool isFull = ends.Count + 1 == 1 << Bits;
        if (isFull || end > bytes.Length)
            Array.Resize(ref bytes, isFull ? end : Math.Max(end, 2 * bytes.Length));
        value.CopyTo(bytes.AsSpan(start));
        ends.Add(end);
    }
}
