using GenomeAdjust.Tables.Arrow;
using GenomeAdjust.Tables.Parquet;
using GenomeAdjust.Tables.Values;
using K4os.Compression.LZ4.Streams;

namespace GenomeAdjust.Tables.Compression;

/// <summary>The compression of the buffers in an Arrow message: one frame of LZ4 or zstd for each.</summary>
internal static class BodyCodecs
{
    public static void Compress(BodyCodec codec, int? level, ReadOnlySpan<byte> content, ByteBuffer frame)
    {
        if (codec == BodyCodec.Zstd)
        {
            ZstdFrames.Compress(content, frame, level);
            return;
        }
        using Stream lz4 = LZ4Stream.Encode(frame, new LZ4EncoderSettings { ChainBlocks = false }, leaveOpen: true);
        lz4.Write(content);
    }

    /// <summary>The frame must fill the content exactly.</summary>
    public static void Decompress(BodyCodec codec, ReadOnlySpan<byte> frame, Span<byte> content)
    {
        if (codec == BodyCodec.Zstd)
            PageCodecs.Decompress(Codec.Zstd, frame, content);
        else if (!content.IsEmpty && !TryLz4(frame, content))
            throw new InvalidDataException("a buffer's compression is damaged");
    }

    private static unsafe bool TryLz4(ReadOnlySpan<byte> frame, Span<byte> content)
    {
        // The stream does not outlive the pin.
        fixed (byte* start = frame)
        {
            try
            {
                using Stream lz4 = LZ4Stream.Decode(new UnmanagedMemoryStream(start, frame.Length));
                return lz4.ReadAtLeast(content, content.Length, throwOnEndOfStream: false) == content.Length
                    && lz4.ReadByte() < 0;
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                // The library reports damage by exceptions of many types.
                return false;
            }
        }
    }
}
