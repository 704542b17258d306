using System.Text;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>
/// The name of a group or set: the text of each of its columns, so that 1 is the same group in any type and format.
/// A part is its bytes and an end mark. The marks are bytes that UTF-8 never has; in binary values they are escaped.
/// </summary>
internal static class Label
{
    private const byte Escape = 0xfd;
    private const byte Null = 0xfe;
    private const byte End = 0xff;

    /// <summary>Returns whether the cell names something: it is not null, empty, NA or a dot.</summary>
    public static bool AddCell(ByteBuffer label, Cells cells, int row, ByteBuffer buffer, MissingValues missing)
    {
        CellSpan span = cells.Span;
        if (span.IsNull(row) || (cells.Column.Kind == Kind.Text && missing.IsWord(span[row])))
        {
            label.WriteByte(Null);
            return false;
        }
        ReadOnlySpan<byte> text = CellText.Of(cells.Column, span[row], buffer);
        bool names = text is not ([] or [(byte)'.'] or [(byte)'N', (byte)'A']);
        for (int mark; (mark = text.IndexOfAnyInRange(Escape, End)) >= 0; text = text[(mark + 1)..])
        {
            label.Write(text[..mark]);
            label.Write([Escape, (byte)(text[mark] - Escape)]);
        }
        label.Write(text);
        label.WriteByte(End);
        return names;
    }

    /// <summary>The label of the group that a set lies in.</summary>
    public static ReadOnlySpan<byte> WithoutLastPart(ReadOnlySpan<byte> label) =>
        label[..(label[..^1].LastIndexOfAny(Null, End) + 1)];

    /// <summary>A part that is no UTF-8 is given in hexadecimal.</summary>
    public static List<string?> Parts(ReadOnlySpan<byte> label)
    {
        var parts = new List<string?>();
        for (int end; (end = label.IndexOfAny(Null, End)) >= 0; label = label[(end + 1)..])
            parts.Add(
                label[end] == Null ? null
                : System.Text.Unicode.Utf8.IsValid(label[..end]) ? Encoding.UTF8.GetString(label[..end])
                : Hexadecimal(label[..end])
            );
        return parts;
    }

    public static string Show(ReadOnlySpan<byte> label) =>
        label.IsEmpty ? "the family" : $"the group {Wording.List(Parts(label).Select(part => part ?? ""))}";

    private static string Hexadecimal(ReadOnlySpan<byte> escaped)
    {
        var bytes = new List<byte>();
        for (int i = 0; i < escaped.Length; i++)
            bytes.Add(escaped[i] == Escape ? (byte)(Escape + escaped[++i]) : escaped[i]);
        return "0x" + Convert.ToHexStringLower([.. bytes]);
    }
}
