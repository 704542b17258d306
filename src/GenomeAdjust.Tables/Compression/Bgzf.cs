using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Compression;

/// <summary>The gzip of bgzip and htslib: a series of small members, each of which states its own size.</summary>
internal static class Bgzf
{
    private const int TextPerBlock = 0xff00;
    public const int LargestBlock = 1 << 16;
    private const int HeaderBytes = 18;

    /// <summary>A block ends with the checksum and the length of its text.</summary>
    private const int TrailerBytes = 8;

    /// <summary>
    /// The empty block that ends a file. Every block that is written here starts with the same 16 bytes.
    /// </summary>
    public static ReadOnlySpan<byte> End => EmptyBlock;

    private static readonly byte[] EmptyBlock = Convert.FromHexString(
        "1f8b08040000000000ff0600424302001b0003000000000000000000"
    );

    /// <summary>
    /// Without a level, the fastest is taken that leaves a table about as small as gzip's default does.
    /// </summary>
    public static void Compress(ByteBuffer text, ByteBuffer blocks, int? level)
    {
        using LibDeflate.Deflater? native = LibDeflate.IsAvailable ? new(level ?? 1) : null;
        for (int at = 0; at < text.Count; at += TextPerBlock)
        {
            ReadOnlySpan<byte> block = text.Written.Slice(at, Math.Min(TextPerBlock, text.Count - at));
            int start = blocks.Count;
            blocks.Write(End[..HeaderBytes]);
            if (native is null)
                Deflate(block, blocks, level ?? 3);
            else
                blocks.Advance(native.Compress(block, blocks.GetSpan(LargestBlock)));
            blocks.WriteValue(Crc32.HashToUInt32(block));
            blocks.WriteValue(block.Length);
            BinaryPrimitives.WriteUInt16LittleEndian(
                blocks.Written[(start + HeaderBytes - 2)..],
                checked((ushort)(blocks.Count - start - 1))
            );
        }
    }

    /// <summary>False unless the blocks are sound and fill the text exactly.</summary>
    public static bool TryDecompress(ReadOnlySpan<byte> blocks, Span<byte> text)
    {
        try
        {
            return LibDeflate.IsAvailable
                ? LibDeflate.TryInflate(blocks, text)
                : PageCodecs.Gzip(blocks, text) == text.Length;
        }
        catch (Exception e) when (TextStream.IsDamage(e))
        {
            return false;
        }
    }

    /// <summary>The bytes before the first damaged block, for a message.</summary>
    public static int SoundBytes(ReadOnlySpan<byte> blocks)
    {
        byte[] text = new byte[LargestBlock];
        int sound = 0;
        while (
            WholeBlocks(blocks[sound..], LargestBlock) is { Bytes: > 0 } run
            && TryDecompress(blocks.Slice(sound, run.Bytes), text.AsSpan(..run.Text))
        )
            sound += run.Bytes;
        return sound;
    }

    /// <summary>The whole blocks at the start of some bytes, up to a limit on their text. There may be none.</summary>
    public static BlockRun WholeBlocks(ReadOnlySpan<byte> bytes, int mostText)
    {
        var run = new BlockRun(0, 0);
        while (FirstBlock(bytes[run.Bytes..]) is { Bytes: > 0 } block && run.Text + block.Text <= mostText)
            run = new BlockRun(run.Bytes + block.Bytes, run.Text + block.Text);
        return run;
    }

    public static bool StartsBlock(ReadOnlySpan<byte> bytes) =>
        bytes is [0x1f, 0x8b, 8, 4, _, _, _, _, _, _, 6, 0, (byte)'B', (byte)'C', 2, 0, _, _, ..];

    /// <summary>Empty unless the bytes start with a whole block.</summary>
    public static BlockRun FirstBlock(ReadOnlySpan<byte> bytes) =>
        StartsBlock(bytes)
        && BinaryPrimitives.ReadUInt16LittleEndian(bytes[(HeaderBytes - 2)..]) + 1
            is > HeaderBytes + TrailerBytes
                and var size
        && size <= bytes.Length
        && BinaryPrimitives.ReadInt32LittleEndian(bytes[(size - 4)..]) is >= 0 and <= LargestBlock and var text
            ? new(size, text)
            : default;

    private static void Deflate(ReadOnlySpan<byte> block, ByteBuffer blocks, int level)
    {
        // At level 1 .NET uses fixed codes, which can make a block larger than BGZF allows.
        var options = new ZLibCompressionOptions { CompressionLevel = level == 1 ? 2 : level };
        using var deflate = new DeflateStream(blocks, options, leaveOpen: true);
        deflate.Write(block);
    }
}

/// <summary>Consecutive blocks or frames, by their size in the file and that of their text.</summary>
internal readonly record struct BlockRun(int Bytes, int Text);
