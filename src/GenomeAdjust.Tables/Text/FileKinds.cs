using System.Text;

namespace GenomeAdjust.Tables.Text;

/// <summary>What the first bytes of a file say about it.</summary>
internal static class FileKinds
{
    public const string HoldsZeros =
        "it holds NUL bytes, so it is damaged text, or a binary format other than Parquet and Arrow.";
    public const string Export = "In the spreadsheet program, use Save As and choose CSV UTF-8; then adjust that file.";

    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Why a file that is no text table cannot be read, or null.</summary>
    public static string? Refusal(ReadOnlySpan<byte> start) =>
        start switch
        {
            _ when start.StartsWith("version https://git-lfs"u8) =>
                "it is a Git LFS pointer, not the data. Run 'git lfs pull' first.",
            [(byte)'P', (byte)'K', 3, 4, ..]
                when start.IndexOf("xl/"u8) >= 0
                    || start.IndexOf("spreadsheet"u8) >= 0
                    || start.IndexOf("[Content_Types]"u8) >= 0 =>
                $"it is a spreadsheet that is cut short, compressed again, or not in Excel's format. {Export}",
            [(byte)'P', (byte)'K', 3, 4, ..] =>
                "it is a zip archive that holds several files, has a password, is cut short "
                    + "or is compressed again. Unpack it first.",
            [0xd0, 0xcf, 0x11, 0xe0, ..] => "it is a compressed workbook. Decompress it first.",
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] =>
                "it is compressed with bzip2. Pipe it in: bzcat FILE | genomeadjust adjust - ...",
            [0xfd, (byte)'7', (byte)'z', (byte)'X', ..] =>
                "it is compressed with xz. Pipe it in: xzcat FILE | genomeadjust adjust - ...",
            [0x1f, 0x1e or 0x9e or 0xa0, ..] =>
                "it is compressed with a forerunner of gzip. Pipe it in: gzip -dc <FILE | genomeadjust adjust - ...",
            [0x1f, 0x8b or 0x9d, ..] or [0x28, 0xb5, 0x2f, 0xfd, ..] =>
                "it is compressed twice. Decompress it once first.",
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..] => "it is a compressed Parquet file. Decompress it first.",
            [(byte)'B', (byte)'C', (byte)'F', 2, ..] =>
                "it is a BCF file. Pipe it in: bcftools view FILE | genomeadjust adjust - ...",
            _ when start.StartsWith("ARROW1\0"u8) || start is [0xff, 0xff, 0xff, 0xff, ..] =>
                "it is a compressed Arrow file. Decompress it first.",
            _ when start.TrimStart(" \r\n"u8) is var page
                    && (page.StartsWith("<!DOCTYPE"u8) || page.StartsWith("<html"u8) || page.StartsWith("<?xml"u8)) =>
                "it is a web page or XML, not a table. If it was downloaded, the download failed.",
            _ when start[..Math.Min(start.Length, 4096)].Contains((byte)0) && WideEncoding(start) is null => HoldsZeros,
            _ => null,
        };

    /// <summary>UTF-16 or UTF-32, by its byte-order mark or by the zero bytes that Latin letters have in it.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xff, 0xfe, 0, 0, ..] => new UTF32Encoding(
                bigEndian: false,
                byteOrderMark: false,
                throwOnInvalidCharacters: true
            ),
            [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(
                bigEndian: true,
                byteOrderMark: false,
                throwOnInvalidCharacters: true
            ),
            [0xff, 0xfe, ..] or [>= 9, 0, >= 9, 0, ..] => new UnicodeEncoding(
                bigEndian: false,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            [0xfe, 0xff, ..] or [0, >= 9, 0, >= 9, ..] => new UnicodeEncoding(
                bigEndian: true,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            _ => null,
        };

    /// <summary>Bytes that are no UTF-8 are taken to be in the stated code page, or else in Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text, Encoding? legacy) => EncodingOf(text, legacy).GetString(text);

    public static Encoding EncodingOf(ReadOnlySpan<byte> text, Encoding? legacy) =>
        legacy ?? (System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : Western);
}
