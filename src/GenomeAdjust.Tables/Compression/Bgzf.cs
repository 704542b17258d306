using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Compression;

/// <summary>The gzip of bgzip and htslib: a series of small members, each of which states its own size.</summary>
internal static class Bgzf
{
    private const int TextPerBlock = 0xff00;
    private const int LargestBlock = 1 << 16;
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

    public static void Compress(ByteBuffer text, ByteBuffer blocks)
    {
        for (int at = 0; at < text.Count; at += TextPerBlock)
        {
            ReadOnlySpan<byte> block = text.Written.Slice(at, Math.Min(TextPerBlock, text.Count - at));
            int start = blocks.Count;
            blocks.Write(End[..HeaderBytes]);
            using (
                var deflate = new DeflateStream(
                    blocks,
                    new ZLibCompressionOptions { CompressionLevel = 3 },
                    leaveOpen: true
                )
            )
                deflate.Write(block);
            blocks.WriteValue(Crc32.HashToUInt32(block));
            blocks.WriteValue(block.Length);
            BinaryPrimitives.WriteUInt16LittleEndian(
                blocks.Written[(start + HeaderBytes - 2)..],
                checked((ushort)(blocks.Count - start - 1))
            );
        }
    }

    /// <summary>The whole blocks at the start of some bytes, up to a limit on their text. There may be none.</summary>
    public static BlockRun WholeBlocks(ReadOnlySpan<byte> bytes, int mostText)
    {
        var run = new BlockRun(0, 0);
        while (
            bytes[run.Bytes..] is [0x1f, 0x8b, 8, 4, _, _, _, _, _, _, 6, 0, (byte)'B', (byte)'C', 2, 0, _, _, ..] block
            && BinaryPrimitives.ReadUInt16LittleEndian(block[(HeaderBytes - 2)..]) + 1
                is > HeaderBytes + TrailerBytes
                    and var size
            && size <= block.Length
            && BinaryPrimitives.ReadInt32LittleEndian(block[(size - 4)..]) is >= 0 and <= LargestBlock and var text
            && run.Text + text <= mostText
        )
            run = new BlockRun(run.Bytes + size, run.Text + text);
        return run;
    }
}

/// <summary>Consecutive blocks, by their size in the file and that of their text.</summary>
internal readonly record struct BlockRun(int Bytes, int Text);
