using System.Runtime.CompilerServices;
using System.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text;

/// <summary>
/// Writes the cells of an added column. A familywise column is mostly one value, so the last text is kept.
/// </summary>
internal sealed class ResultText(Column column, Dialect dialect, string missingText, Encoding encoding)
{
    private readonly byte[] missing = Encoding.UTF8.GetBytes(missingText);
    private double lastKey = double.NaN;
    private int lastLength;
    private Digits last;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(in CellSpan cells, int row, ByteBuffer line)
    {
        if (cells.IsNull(row))
        {
            line.Write(missing);
        }
        else if (column.Kind == Kind.Boolean)
        {
            line.Write(cells[row][0] == 0 ? "false"u8 : "true"u8);
        }
        else if (column.Kind == Kind.Text)
        {
            WriteText(cells[row], line);
        }
        else
        {
            if (BitConverter.ToDouble(cells[row]) is var key && key != lastKey)
                Format(key);
            ((ReadOnlySpan<byte>)last).CopyTo(line.GetSpan(CellText.LongestNumber));
            line.Advance(lastLength);
        }
    }

    /// <summary>New text is encoded as the old is, unless that code page lacks one of its letters.</summary>
    public static byte[] Encoded(string text, Encoding encoding) =>
        encoding.GetBytes(text) is var bytes && encoding.GetString(bytes) == text
            ? bytes
            : Encoding.UTF8.GetBytes(text);

    private void WriteText(ReadOnlySpan<byte> text, ByteBuffer line)
    {
        if (!Ascii.IsValid(text))
            text = Encoded(Encoding.UTF8.GetString(text), encoding);
        if (dialect.HasQuotes)
            dialect.Write(text, line);
        else
            line.Write(text);
    }

    private void Format(double key)
    {
        Span<byte> text = last;
        lastKey = key;
        lastLength =
            column.Kind == Kind.Key ? CellText.FormatKey(key, column, text) : CellText.FormatNumber(key, column, text);
        if (!dialect.DecimalComma)
            return;
        text.Replace((byte)'.', Dialect.Comma);
        if (dialect.Separator != Dialect.Comma)
            return;
        text[..lastLength].CopyTo(text[1..]);
        text[0] = text[lastLength + 1] = Dialect.Quote;
        lastLength += 2;
    }

    [InlineArray(CellText.LongestNumber)]
    private struct Digits
    {
        private byte first;
    }
}
