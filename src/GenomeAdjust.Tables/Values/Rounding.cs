using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tables.Values;

/// <summary>
/// Writes p-values with fewer digits, rounded towards less significance, so that none seems to pass a level that it
/// fails. One that passes keeps as many more digits as it needs to pass still.
/// </summary>
/// <param name="Digits">Significant digits.</param>
/// <param name="Levels">The keys at which decisions are made.</param>
internal sealed record Rounding(int Digits, double[] Levels)
{
    public const int AllDigits = 17;

    public int Format(double key, PValueScale scale, Span<byte> text)
    {
        for (int digits = Digits; ; digits++)
        {
            int length = CellText.FormatKey(key, scale, text, digits);
            if (digits >= AllDigits || KeepsDecisions(key, scale, text[..length]))
                return length;
        }
    }

    private bool KeepsDecisions(double key, PValueScale scale, ReadOnlySpan<byte> text)
    {
        foreach (double level in Levels)
        {
            if (!(key <= level) || !NumberText.TryParse(text, DecimalMark.Point, out double read))
                continue;
            double limit = Scales.FromKey(level, scale);
            bool passes =
                scale is PValueScale.NegativeLog10 or PValueScale.Phred ? read >= limit
                : scale == PValueScale.P && level < 0 ? NumberText.TinyLog10(text) <= level
                : read <= limit;
            if (!passes)
                return false;
        }
        return true;
    }
}
