using System.Globalization;
using System.Text.RegularExpressions;

namespace GenomeAdjust.Tables.Workbooks.Xlsx;

/// <summary>Turns what a cell stores into its text.</summary>
/// <param name="sharedTexts">Cells refer to them by their places.</param>
/// <param name="styles">Likewise.</param>
/// <param name="countsFrom1904">Whether day 0 is the first of January 1904, as it was on the Mac.</param>
internal sealed partial class CellValues(List<string> sharedTexts, List<NumberStyle> styles, bool countsFrom1904)
{
    private const int DaysFrom1900To1904 = 1462;

    /// <summary>Excel counts a 29 February 1900, which the calendar lacks.</summary>
    private const int FalseLeapDay = 60;

    /// <summary>The last day of the year 9999.</summary>
    private const int LastDay = 2_958_465;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>A character that XML cannot hold is written as in _x000D_.</summary>
    public static string Unescaped(string text) =>
        text.Contains("_x", StringComparison.Ordinal)
            ? Escape().Replace(text, code => $"{(char)Convert.ToUInt16(code.Groups[1].Value, 16)}")
            : text;

    /// <summary>Empty for an error such as #N/A.</summary>
    public string TextOf(string stored, string? type, string? style) =>
        type switch
        {
            _ when stored == "" => "",
            "e" => "",
            "s" => int.TryParse(stored, Invariant, out int place) && (uint)place < sharedTexts.Count
                ? sharedTexts[place]
                : throw new InvalidDataException("a cell refers to a text that is missing"),
            "str" or "inlineStr" => Unescaped(stored),
            "b" => Workbook.TextOf(stored.Trim() is "1" or "true"),
            "d" => DateTime.TryParse(
                stored,
                Invariant,
                DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault,
                out DateTime time
            )
            && time.Year > 1
                ? Workbook.TextOf(time)
                : stored,
            _ => OfNumber(stored, style),
        };

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    private string OfNumber(string stored, string? style)
    {
        // A script may have stored 1e-400, which only its digits keep from being 0.
        if (
            !double.TryParse(stored, NumberStyles.Float, Invariant, out double number)
            || (!double.IsNormal(number) && stored.AsSpan().ContainsAnyInRange('1', '9'))
        )
            return stored;
        double day =
            countsFrom1904 ? number + DaysFrom1900To1904
            : number < FalseLeapDay ? number + 1
            : number;
        return (int.TryParse(style, Invariant, out int place) ? styles.ElementAtOrDefault(place) : default) switch
        {
            NumberStyle.Date when number >= 0 && day < LastDay => Workbook.TextOf(DateTime.FromOADate(day)),
            NumberStyle.Duration when Math.Abs(number) < LastDay => TimeSpan
                .FromMilliseconds(Math.Round(number * TimeSpan.MillisecondsPerDay))
                .ToString(),
            _ => Workbook.TextOf(number),
        };
    }
}
