namespace GenomeAdjust.Tables.Values;

/// <summary>How closely a number is written.</summary>
/// <param name="Digits">Its significant digits.</param>
/// <param name="LastPlace">The power of ten of the last of them.</param>
/// <param name="Mantissa">Those digits as a whole number.</param>
internal readonly record struct PrintedNumber(int Digits, double LastPlace, double Mantissa)
{
    /// <summary>What its last digit counts.</summary>
    public double Unit => double.Exp10(LastPlace);

    /// <summary>A binary number counts as written with the fewest digits that give it back.</summary>
    public static PrintedNumber In(Cells cells, int row, ByteBuffer buffer)
    {
        ReadOnlySpan<byte> text = CellText.Of(cells.Column, cells.Span[row], buffer).TrimStart(" +-"u8);
        (int digits, int decimals, double mantissa, bool isFraction) = (0, 0, 0, false);
        int at = 0;
        for (; at < text.Length && text[at] is (>= (byte)'0' and <= (byte)'9') or (byte)'.' or (byte)','; at++)
        {
            if (text[at] < '0')
            {
                isFraction = true;
                continue;
            }
            mantissa = mantissa * 10 + (text[at] - '0');
            digits += mantissa > 0 ? 1 : 0;
            decimals += isFraction ? 1 : 0;
        }
        bool hasExponent = System.Buffers.Text.Utf8Parser.TryParse(
            text[Math.Min(at + 1, text.Length)..],
            out int power,
            out _
        );
        return new(digits, (hasExponent ? power : 0) - decimals, mantissa);
    }
}
