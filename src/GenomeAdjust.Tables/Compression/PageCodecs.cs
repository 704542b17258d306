using System.Buffers.Binary;
using System.IO.Compression;
using GenomeAdjust.Tables.Parquet;
using K4os.Compression.LZ4;

namespace GenomeAdjust.Tables.Compression;

/// <summary>Decompresses a page into a buffer of its stated size, which the content must fill exactly.</summary>
internal static class PageCodecs
{
    public static void Decompress(Codec codec, ReadOnlySpan<byte> source, Span<byte> page)
    {
        try
        {
            if (Length(codec, source, page) != page.Length)
                throw new InvalidDataException("a page does not decompress to its stated size");
        }
        catch (Exception e)
            when (e is not InvalidDataException && (TextStream.IsDamage(e) || e is InvalidOperationException))
        {
            throw new InvalidDataException("a page's compression is damaged", e);
        }
    }

    private static int Length(Codec codec, ReadOnlySpan<byte> source, Span<byte> page) =>
        codec switch
        {
            _ when page.IsEmpty => 0,
            Codec.Uncompressed => source.TryCopyTo(page) ? source.Length : -1,
            Codec.Snappy => SnappyBlocks.Decompress(source, page),
            Codec.Gzip => Gzip(source, page),
            Codec.Brotli => BrotliDecoder.TryDecompress(source, page, out int written) ? written : -1,
            Codec.Zstd => ZstdFrames.Decompress(source, page),
            Codec.HadoopLz4 when TryHadoopLz4(source, page) => page.Length,
            Codec.HadoopLz4 or Codec.Lz4Raw => LZ4Codec.Decode(source, page),
            _ => throw new InvalidDataException("LZO compression is not supported"),
        };

    /// <summary>Returns the size of the content, or more than the room where it does not fit.</summary>
    public static unsafe int Gzip(ReadOnlySpan<byte> source, Span<byte> page)
    {
        // An empty span is pinned as a null pointer, which the stream refuses. The stream does not outlive the pin.
        if (source.IsEmpty)
            return -1;
        fixed (byte* start = source)
        {
            using var gzip = new GZipStream(
                new UnmanagedMemoryStream(start, source.Length),
                CompressionMode.Decompress
            );
            return gzip.ReadAtLeast(page, page.Length, throwOnEndOfStream: false) + (gzip.ReadByte() < 0 ? 0 : 1);
        }
    }

    /// <summary>
    /// Hadoop puts two big-endian sizes before each block. Other writers used the same code for a bare block.
    /// </summary>
    private static bool TryHadoopLz4(ReadOnlySpan<byte> source, Span<byte> page)
    {
        while (source.Length >= 8)
        {
            uint size = BinaryPrimitives.ReadUInt32BigEndian(source);
            uint stored = BinaryPrimitives.ReadUInt32BigEndian(source[4..]);
            if (
                size > page.Length
                || stored > source.Length - 8
                || LZ4Codec.Decode(source.Slice(8, (int)stored), page[..(int)size]) != size
            )
                return false;
            source = source[(8 + (int)stored)..];
            page = page[(int)size..];
        }
        return source.IsEmpty && page.IsEmpty;
    }
}
