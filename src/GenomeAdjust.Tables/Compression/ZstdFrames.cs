using GenomeAdjust.Tables.Values;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace GenomeAdjust.Tables.Compression;

/// <summary>A zstd file is a series of frames. Those that state their size can be decompressed by any thread.</summary>
internal static class ZstdFrames
{
    /// <summary>A larger frame is read as a stream, so that it needs no buffer of its size.</summary>
    public const int LargestText = 4 << 20;

    /// <summary>
    /// Digits seldom repeat, so the longer search of zstd's usual level 3 takes twice the time, and tables of numbers
    /// come out no smaller.
    /// </summary>
    private const int DefaultLevel = 1;

    public static (int Least, int Most) Levels => (1, 19);

    public static void Compress(ReadOnlySpan<byte> text, ByteBuffer frame, int? level)
    {
        using var zstd = new Compressor(level ?? DefaultLevel);
        zstd.SetParameter(ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        frame.Advance(zstd.Wrap(text, frame.GetSpan(Compressor.GetCompressBound(text.Length))));
    }

    /// <summary>Returns the size of the content.</summary>
    public static int Decompress(ReadOnlySpan<byte> frames, Span<byte> content)
    {
        using var zstd = new Decompressor();
        return zstd.Unwrap(frames, content);
    }

    /// <summary>The size of the first frame's text, or null where it is too large or not stated.</summary>
    public static unsafe int? TextOfFirst(ReadOnlySpan<byte> bytes)
    {
        // The codes for an unknown size and for damage are the two largest numbers.
        fixed (byte* frame = bytes)
        {
            ulong size = ZstdSharp.Unsafe.Methods.ZSTD_getFrameContentSize(frame, (nuint)bytes.Length);
            return size <= LargestText ? (int)size : null;
        }
    }

    /// <summary>The bytes that reading the first frame as a stream keeps in memory.</summary>
    public static unsafe long WindowOfFirst(ReadOnlySpan<byte> bytes)
    {
        ZSTD_frameHeader header = default;
        fixed (byte* frame = bytes)
            _ = ZstdSharp.Unsafe.Methods.ZSTD_getFrameHeader(&header, frame, (nuint)bytes.Length);
        return (long)Math.Min(header.windowSize, int.MaxValue);
    }

    /// <summary>
    /// The whole frames at the start of some bytes, up to a limit on their text that only the first may pass. There may
    /// be none.
    /// </summary>
    public static unsafe BlockRun WholeFrames(ReadOnlySpan<byte> bytes, int mostText)
    {
        var run = new BlockRun(0, 0);
        while (TextOfFirst(bytes) is { } text && (run.Text == 0 || run.Text + text <= mostText))
        {
            nuint size;
            fixed (byte* frame = bytes)
                size = ZstdSharp.Unsafe.Methods.ZSTD_findFrameCompressedSize(frame, (nuint)bytes.Length);
            if (size > (nuint)bytes.Length)
                break;
            run = new BlockRun(run.Bytes + (int)size, run.Text + text);
            bytes = bytes[(int)size..];
        }
        return run;
    }
}
