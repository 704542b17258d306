using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace GenomeAdjust.Tables.Compression;

/// <summary>
/// The text of consecutive gzip members. As with gzip itself, only zeros may follow them, with which tapes and some
/// transfers fill a last block.
/// </summary>
internal sealed class GzipMembers : ForwardStream
{
    private readonly Feed feed;
    private readonly GZipStream gzip;

    public GzipMembers(Stream file)
    {
        feed = new Feed(file);
        gzip = new GZipStream(feed, CompressionMode.Decompress);
    }

    /// <summary>
    /// Without this switch, .NET takes a gzip file that is cut short for a whole one. It looks at it only once, which
    /// may be for a workbook or a Parquet page.
    /// </summary>
    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "The library is the program's own.")]
    internal static void DemandWholeMembers() =>
        AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    protected override int ReadSome(Span<byte> buffer)
    {
        if (feed.Position == 0 && feed.SkipZerosToEnd())
            return 0;

        // .NET stops without a word at whatever is no member, such as one whose header is damaged.
        int count = gzip.Read(buffer);
        return count > 0 || (feed.LastGaveOnlyZeros && feed.SkipZerosToEnd())
            ? count
            : throw new InvalidDataException();
    }

    protected override void Dispose(bool disposing)
    {
        gzip.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>
    /// Ends each read at its last byte that is not zero. The decoder asks for more only once it has used all that it
    /// was given, so it has left nothing but zeros just where its last read gave nothing else.
    /// </summary>
    private sealed class Feed(Stream file) : ForwardStream
    {
        public bool LastGaveOnlyZeros { get; private set; }

        /// <summary>False where anything else follows. The position then stays.</summary>
        public bool SkipZerosToEnd()
        {
            long start = file.Position;
            Span<byte> bytes = stackalloc byte[1 << 13];
            for (int count; (count = file.Read(bytes)) > 0;)
            {
                if (bytes[..count].ContainsAnyExcept((byte)0))
                {
                    file.Position = start;
                    return false;
                }
            }
            return true;
        }

        protected override int ReadSome(Span<byte> buffer)
        {
            int count = file.Read(buffer);
            int filled = buffer[..count].LastIndexOfAnyExcept((byte)0) + 1;
            LastGaveOnlyZeros = filled == 0;
            if (LastGaveOnlyZeros)
                return count;
            file.Position -= count - filled;
            return filled;
        }
    }
}
