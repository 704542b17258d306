using System.Text;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Text.Layouts;

namespace GenomeAdjust.Tables.Text;

/// <summary>What the start of a text file tells about all of it.</summary>
internal sealed record TextStart(
    TextCodec Compression,
    Encoding? WideEncoding,
    TextLayout Layout,
    byte[] Head,
    long ExpectedRows,
    long ExpectedBytes
)
{
    private const int EnoughLines = 50;

    /// <summary>Where the lines start that stand below the table.</summary>
    public long FooterStart { get; private init; } = long.MaxValue;

    public static TextStart Read(Source file, ReadSettings settings)
    {
        TextCodec compression = TextStream.CompressionOf(file);
        (byte[] raw, _) = First(file, compression, null, 4096);
        if (FileKinds.Refusal(raw) is { } refusal)
            throw file.Bad("", refusal);
        Encoding? wide = FileKinds.WideEncoding(raw);
        try
        {
            for (int size = 1 << 15; size <= Limits.HeaderBytes; size *= 2)
            {
                settings.Reserve(6L * size, $"the first lines of {file.Name}");
                (byte[] text, long fileBytes) = First(file, compression, wide, size);
                bool isAll = text.Length < size;
                ReadOnlySpan<byte> sample = isAll
                    ? [.. text, (byte)'\n']
                    : text.AsSpan(0, text.AsSpan().LastIndexOfAny((byte)'\n', (byte)'\r') + 1);
                if (text.Length - sample.Length > Limits.LineBytes / 2 && size > Limits.LineBytes)
                    break;

                // A layout is judged on enough rows, however long they are.
                if (
                    !isAll
                    && Math.Max(sample.Count((byte)'\n'), sample.Count((byte)'\r')) < EnoughLines
                    && size < 1 << 20
                )
                    continue;
                if (LayoutFinder.Find(sample, settings) is not { } layout)
                {
                    if (isAll)
                        throw file.Bad(
                            "",
                            $"no table is found in it. If it holds one, give its layout with {Setting.SkippedLines}, "
                                + $"{Setting.Header} and "
                                + $"{Setting.Separator}."
                        );
                    continue;
                }
                ReadOnlySpan<byte> rows = sample[layout.DataStart..];
                int lines = Math.Max(rows.Count((byte)'\n'), rows.Count((byte)'\r'));
                if (!isAll && lines < EnoughLines && (lines < 3 || size < 1 << 20) && size < Limits.HeaderBytes)
                    continue;
                var start = new TextStart(
                    compression,
                    wide,
                    layout,
                    text[..layout.DataStart],
                    isAll ? lines : (long)((double)lines / fileBytes * file.Length),
                    isAll ? text.Length : (long)((double)text.Length / fileBytes * file.Length)
                );
                return start.WithFooter(file, isAll ? text : null, settings);
            }
        }
        catch (TextFault fault)
        {
            throw file.Bad(Locate(file, compression, wide, fault.Position), fault.Message);
        }
        throw file.Bad(
            "",
            $"no table starts within the limits of {Wording.Size(Limits.LineBytes)} for a line and "
                + $"{Wording.Size(Limits.HeaderBytes)} for a header."
        );
    }

    /// <summary>Whether a file has no bytes, or only blank lines, once it is decompressed.</summary>
    public static bool IsBlank(Source file)
    {
        const int Longest = 256;
        return file.Length < Longest
            && First(file, TextStream.CompressionOf(file), null, Longest).Text is { Length: < Longest } text
            && !text.AsSpan().TrimStart("\uFEFF"u8).ContainsAnyExcept(" \t\r\n"u8);
    }

    /// <summary>Lines are counted only when a message needs them, by reading the file again.</summary>
    public static string Locate(Source file, TextCodec compression, Encoding? wide, long offset)
    {
        using var stream = new TextStream(file, compression, wide);
        byte[] buffer = new byte[1 << 16];
        long feeds = 0;
        long returns = 0;
        for (
            int read;
            offset > 0 && (read = stream.Read(buffer.AsSpan(0, (int)Math.Min(buffer.Length, offset)))) > 0;
            offset -= read
        )
            (feeds, returns) = (
                feeds + buffer.AsSpan(0, read).Count((byte)'\n'),
                returns + buffer.AsSpan(0, read).Count((byte)'\r')
            );
        return $"line {(feeds > 0 ? feeds : returns) + 1}";
    }

    /// <summary>Only the end of a small file, or of one that can be entered there, is searched.</summary>
    private TextStart WithFooter(Source file, byte[]? whole, ReadSettings settings)
    {
        const int EndBytes = 1 << 14;
        const int MostLines = 60;
        if ((whole is null && (Compression != TextCodec.None || WideEncoding is not null)) || VcfTable.IsVcf(Head))
            return this;
        long offset = Math.Max(Head.Length, (whole?.Length ?? file.Length) - EndBytes);
        byte[] end = whole?[(int)Math.Min(offset, whole.Length)..] ?? file.Read(offset, EndBytes);
        int from = end.Length;
        for (
            int lines = 0;
            lines < MostLines && end.AsSpan(0, from).LastIndexOf((byte)'\n') is >= 0 and var at;
            lines++
        )
            from = at;
        if (offset == Head.Length && end.AsSpan().Count((byte)'\n') < MostLines)
            from = 0;
        bool endsInLineEnd = end is [.., (byte)'\n' or (byte)'\r'];
        return Footer.Find([.. end.AsSpan(from), (byte)'\n'], endsInLineEnd, Layout, settings) is { } footer
            ? this with
            {
                FooterStart = offset + from + footer.Start,
                Layout = Layout with { Doubts = [.. Layout.Doubts, .. new[] { footer.Doubt }.OfType<Warning>()] },
            }
            : this;
    }

    private static (byte[] Text, long FileBytes) First(Source file, TextCodec compression, Encoding? wide, int size)
    {
        using var stream = new TextStream(file, compression, wide);
        byte[] text = GC.AllocateUninitializedArray<byte>(
            compression == TextCodec.None && wide is null ? (int)Math.Min(size, file.Length) : size
        );
        Array.Resize(ref text, stream.Read(text));
        return (text, stream.FilePosition);
    }
}
