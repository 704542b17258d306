using System.Buffers;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text;

/// <summary>How a text table separates and spells its fields.</summary>
/// <param name="Separator">A byte, <see cref="Blanks"/> or <see cref="SingleColumn"/>.</param>
internal sealed record Dialect(byte Separator)
{
    /// <summary>Any run of spaces and tabs, also at the ends of a line.</summary>
    public const byte Blanks = (byte)' ';

    public const byte SingleColumn = (byte)'\n';
    public const byte Tab = (byte)'\t';
    public const byte Comma = (byte)',';
    public const byte Semicolon = (byte)';',
        Quote = (byte)'"';

    private static readonly SearchValues<byte> LineEndsAndQuote = SearchValues.Create("\r\n\""u8);

    /// <summary>The separators that have a name.</summary>
    public static IReadOnlyDictionary<string, byte> Named { get; } =
        new OrderedDictionary<string, byte>
        {
            ["tab"] = Tab,
            ["comma"] = Comma,
            ["semicolon"] = Semicolon,
            ["pipe"] = (byte)'|',
            ["blanks"] = Blanks,
            ["none"] = SingleColumn,
        };

    public bool HasQuotes { get; init; } = true;

    public bool DecimalComma { get; init; }

    public string Description =>
        Separator switch
        {
            Tab => "tab-separated",
            Comma => "comma-separated",
            Semicolon => "semicolon-separated",
            Blanks => "blank-separated",
            SingleColumn => "one value a line",
            _ => $"'{(char)Separator}'-separated",
        } + (DecimalComma ? " with decimal commas" : "");

    public static string NameOf(byte separator) =>
        Named.FirstOrDefault(named => named.Value == separator).Key ?? $"{(char)separator}";

    public bool IsPadding(byte b) => b == ' ' || (b == Tab && Separator != Tab);

    public bool EndsField(byte b) =>
        b == Separator || b is (byte)'\r' or (byte)'\n' || (Separator == Blanks && b == Tab);

    /// <summary>Writes a field, in quotes where it would not read back the same without them.</summary>
    public void Write(ReadOnlySpan<byte> field, ByteBuffer line)
    {
        if (
            !field.IsEmpty
            && !field.Contains(Separator)
            && !field.ContainsAny(LineEndsAndQuote)
            && !IsPadding(field[0])
            && !IsPadding(field[^1])
        )
            line.Write(field);
        else
            WriteQuoted(field, line);
    }

    public static void WriteQuoted(ReadOnlySpan<byte> field, ByteBuffer line)
    {
        line.WriteByte(Quote);
        for (int quote; (quote = field.IndexOf(Quote)) >= 0; field = field[(quote + 1)..])
        {
            line.Write(field[..(quote + 1)]);
            line.WriteByte(Quote);
        }
        line.Write(field);
        line.WriteByte(Quote);
    }
}
