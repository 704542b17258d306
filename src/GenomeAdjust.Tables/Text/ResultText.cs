using System.Runtime.CompilerServices;
using System.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Text;

/// <summary>
/// Writes the cells of an added column. A familywise column is mostly one value, so the last text is kept.
/// </summary>
internal sealed class ResultText(Column column, Dialect dialect, string missingText)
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
        else if (column.Kind != Kind.Key)
        {
            line.Write(cells[row][0] == 0 ? "false"u8 : "true"u8);
        }
        else
        {
            if (BitConverter.ToDouble(cells[row]) is var key && key != lastKey)
                Format(key);
            ((ReadOnlySpan<byte>)last).CopyTo(line.GetSpan(CellText.LongestNumber));
            line.Advance(lastLength);
        }
    }

    private void Format(double key)
    {
        Span<byte> text = last;
        lastKey = key;
        lastLength = CellText.FormatKey(key, column, text);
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
