using System.Text;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Compression;

internal enum TextCodec
{
    None,
    Gzip,
    Bgzf,
    Zstd,
    Xz,
    Zip,
    Lzw,
}

/// <summary>A text file from its start, decompressed, and as UTF-8 where it is in a wider Unicode encoding.</summary>
internal sealed class TextStream : IDisposable
{
    private readonly Source input;
    private readonly TextCodec compression;
    private readonly SourceStream file;
    private readonly Stream decoded;

    public TextStream(Source input, TextCodec compression, Encoding? wide, long start = 0)
    {
        this.input = input;
        this.compression = compression;
        file = new SourceStream(input) { Position = start };
        try
        {
            decoded = compression switch
            {
                TextCodec.None => file,
                TextCodec.Zstd => new ZstdSharp.DecompressionStream(file, leaveOpen: false),
                TextCodec.Xz => new XzStream(file),
                TextCodec.Zip => ZipMember.Only(file),
                TextCodec.Lzw => new LzwStream(file),
                _ => new GzipMembers(file),
            };
        }
        catch (Exception e) when (IsDamage(e) || e is IOException)
        {
            file.Dispose();
            throw Damaged(input, compression, start, e);
        }
        if (wide is not null)
            decoded = Encoding.CreateTranscodingStream(decoded, wide, Encoding.UTF8);
    }

    /// <summary>How far the file itself has been read.</summary>
    public long FilePosition => file.Position;

    public static TextCodec CompressionOf(Source input)
    {
        TextCodec compression = input.Read(0, 14) switch
        {
            [0x1f, 0x8b, _, var flags, .., (byte)'B', (byte)'C'] when (flags & 4) != 0 => TextCodec.Bgzf,
            [0x1f, 0x8b, ..] => TextCodec.Gzip,
            [0x1f, 0x9d, ..] => TextCodec.Lzw,
            [0x28, 0xb5, 0x2f, 0xfd, ..] or [>= 0x50 and <= 0x5f, 0x2a, 0x4d, 0x18, ..] => TextCodec.Zstd,
            [0xfd, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] when XzStream.IsAvailable => TextCodec.Xz,
            [(byte)'P', (byte)'K', 3, 4, ..] when ZipMember.IsAlone(input) => TextCodec.Zip,
            _ => TextCodec.None,
        };
        return compression == TextCodec.Bgzf && BgzfEnd.IsCutShort(input)
            ? throw input.Bad(
                $"byte {input.Length}",
                "the BGZF file lacks its end marker, so it is cut short. Fetch or write it again."
            )
            : compression;
    }

    /// <summary>The earlier text that a decoder keeps in memory, as the start of the file states it.</summary>
    public static long WindowOf(Source input, TextCodec compression)
    {
        if (compression != TextCodec.Xz)
            return compression == TextCodec.Zstd ? ZstdFrames.WindowOfFirst(input.Read(0, 32)) : 0;
        using var stream = new TextStream(input, compression, null);
        stream.Read(new byte[1]);
        return ((XzStream)stream.decoded).BytesHeld;
    }

    public static bool IsDamage(Exception e) =>
        e is InvalidDataException or EndOfStreamException or ZstdSharp.ZstdException
        || e.GetType().Name == "ZLibException";

    public static Fault Damaged(Source input, TextCodec codec, long position, Exception cause) =>
        input.Bad(
            $"near byte {position}",
            $"the {codec.ToString().ToLowerInvariant()} data is cut short or damaged. Fetch or write the file again.",
            cause
        );

    /// <summary>Fills the buffer, unless the text ends first.</summary>
    public int Read(Span<byte> buffer)
    {
        try
        {
            return decoded.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        }
        catch (ZstdSharp.ZstdException e)
            when (e.Code == ZstdSharp.Unsafe.ZSTD_ErrorCode.ZSTD_error_frameParameter_windowTooLarge)
        {
            throw WindowTooLarge("zstd window", "zstd -dc --long=31", e);
        }
        catch (XzStream.WindowTooLargeException e)
        {
            throw WindowTooLarge("xz dictionary", "xz -dc", e);
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw Damaged(input, compression, FilePosition, e);
        }
        catch (DecoderFallbackException e)
        {
            throw input.Bad(
                $"near byte {FilePosition}",
                "the text is not the Unicode that it starts as. Save it again as UTF-8.",
                e
            );
        }
    }

    public void Dispose()
    {
        decoded.Dispose();
        file.Dispose();
    }

    private Fault WindowTooLarge(string window, string tool, Exception cause) =>
        input.Bad(
            "",
            $"its {window} is larger than the limit of {Wording.Size(Limits.WindowBytes)}. "
                + $"Pipe it in from: {tool} FILE",
            cause
        );
}
