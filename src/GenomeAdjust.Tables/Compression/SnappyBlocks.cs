using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GenomeAdjust.Tables.Parquet;
using GenomeAdjust.Tables.Parquet.Thrift;

namespace GenomeAdjust.Tables.Compression;

/// <summary>
/// Decompresses Snappy straight into its page; the library goes through a buffer of its own. After its size, a block is
/// a series of elements. Each is a literal, whose bytes follow it, or a copy of bytes from some distance back.
/// </summary>
internal static class SnappyBlocks
{
    /// <summary>An element of up to this length is moved as one vector.</summary>
    private const int Short = 16;

    private static readonly ShortElement[] ShortElements = [.. Enumerable.Range(0, 256).Select(Describe)];

    /// <summary>Returns the size of the content, or -1 where the block is damaged or of another size.</summary>
    public static int Decompress(ReadOnlySpan<byte> block, Span<byte> page)
    {
        var size = new ThriftReader(block);
        if (size.Unsigned() != (ulong)page.Length)
            return -1;
        (int read, int written) = (size.Position, 0);
        while (read < block.Length)
        {
            (read, written) = MoveShortOnes(block, read, page, written);
            if (!TryMoveOne(block, ref read, page, ref written))
                return -1;
        }
        return written;
    }

    /// <summary>
    /// Goes on while the elements are short and well within both spans, and leaves at least a byte of the block. Their
    /// kinds alternate at random, so a table and a mask tell them apart in place of branches.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe (int Read, int Written) MoveShortOnes(
        ReadOnlySpan<byte> block,
        nint read,
        Span<byte> page,
        nint written
    )
    {
        fixed (byte* source = block, target = page)
        fixed (ShortElement* elements = ShortElements)
        {
            (nint lastRead, nint lastWritten) = (block.Length - Short - 2, page.Length - Short);
            while (read <= lastRead && written <= lastWritten)
            {
                ShortElement* element = elements + source[read];
                nint distance = (Unsafe.ReadUnaligned<ushort>(source + read + 1) & element->Mask) + element->Distance;
                if (distance < element->Length || distance > written)
                    break;
                nint back = (nint)(target + written - distance);
                nint from = back ^ ((back ^ (nint)(source + read + 1)) & element->IsLiteral);
                Vector128.Load((byte*)from).Store(target + written);
                written += element->Length;
                read += element->Bytes;
            }
        }
        return ((int)read, (int)written);
    }

    /// <summary>A literal gets a distance that passes the checks, and what is not short one that fails them.</summary>
    private static ShortElement Describe(int tag) =>
        (tag & 3, tag >> 2) switch
        {
            (0, < Short and var rest) => new((byte)(rest + 1), (byte)(rest + 2), 0, (ushort)(rest + 1), IsLiteral: -1),
            (1, var rest) => new((byte)(4 + (rest & 7)), 2, 0xff, (ushort)(rest >> 3 << 8)),
            (2, < Short and var rest) => new((byte)(rest + 1), 3, 0xffff, 0),
            _ => new(Length: 1, 0, 0, 0),
        };

    private static bool TryMoveOne(ReadOnlySpan<byte> block, ref int read, Span<byte> page, ref int written)
    {
        int tag = block[read++];
        (int kind, int rest) = (tag & 3, tag >> 2);

        // The trailer holds a copy's distance, or the length of a literal of more than 60 bytes.
        int trailerBytes = kind == 0 ? Math.Max(0, rest - 59) : 1 << kind - 1;
        if (trailerBytes > block.Length - read)
            return false;
        long trailer = Trailer(block[read..], trailerBytes);
        read += trailerBytes;
        (long length, long distance) = kind switch
        {
            0 => (1 + (trailerBytes > 0 ? trailer : rest), 0L),
            1 => (4L + (rest & 7), (long)(rest >> 3 << 8) | trailer),
            _ => (1L + rest, trailer),
        };
        bool hasSource = kind == 0 ? length <= block.Length - read : distance > 0 && distance <= written;
        if (!hasSource || length > page.Length - written)
            return false;

        if (kind == 0)
        {
            block.Slice(read, (int)length).CopyTo(page[written..]);
            (read, written) = (read + (int)length, written + (int)length);
            return true;
        }

        // A copy may overlap its own start, and then repeats it.
        for (int start = written - (int)distance, end = written + (int)length, count; written < end; written += count)
            page.Slice(start, count = Math.Min(written - start, end - written)).CopyTo(page[written..]);
        return true;
    }

    private static long Trailer(ReadOnlySpan<byte> bytes, int count) =>
        BinaryPrimitives.TryReadUInt32LittleEndian(bytes, out uint word)
            ? word & ((1L << 8 * count) - 1)
            : (long)PackedRuns.UpToEightBytes(bytes[..count]);

    /// <summary>What the first byte of an element says.</summary>
    /// <param name="Length">Of its content.</param>
    /// <param name="Bytes">What it takes in the block.</param>
    /// <param name="Mask">The bits of the next two bytes that count towards its distance.</param>
    /// <param name="Distance">The rest of that.</param>
    /// <param name="IsLiteral">All ones or 0.</param>
    private readonly record struct ShortElement(
        byte Length,
        byte Bytes,
        ushort Mask,
        ushort Distance,
        short IsLiteral = 0
    );
}
