using System.Text;

namespace GenomeAdjust.Tables.Values;

/// <summary>
/// The spellings of a missing value that the user adds to the usual ones. A word counts in any column and letter case.
/// A number, such as -9, counts only in the columns that are tested, since it may be a real value in another.
/// </summary>
internal sealed class MissingValues(IReadOnlyList<string> spellings)
{
    private readonly double[] numbers = [.. spellings.Select(Number).Where(double.IsFinite)];

    private readonly byte[][] words =
    [
        .. spellings.Where(text => !double.IsFinite(Number(text))).Select(text => Encoding.UTF8.GetBytes(text.Trim())),
    ];

    public static MissingValues None { get; } = new([]);

    public string? FirstWord => words is [var first, ..] ? Encoding.UTF8.GetString(first) : null;

    public bool IsNumber(double value) => numbers.Contains(value);

    public bool IsWord(ReadOnlySpan<byte> text)
    {
        foreach (byte[] word in words)
        {
            if (text.Length == word.Length && (Ascii.EqualsIgnoreCase(text, word) || IsSameBeyondAscii(text, word)))
                return true;
        }
        return false;
    }

    /// <summary>Makes a null of each field that is one of the words.</summary>
    public void ClearWords(ReadOnlySpan<byte> text, Span<Extent> fields)
    {
        if (words is [])
            return;
        foreach (ref Extent field in fields)
        {
            if (field.Length > 0 && IsWord(text[field.Start..field.End]))
                field = Extent.Null;
        }
    }

    /// <summary>Makes NaN of each value that is one of the numbers.</summary>
    public void ClearNumbers(Span<double> values)
    {
        foreach (double number in numbers)
            values.Replace(number, double.NaN);
    }

    private static bool IsSameBeyondAscii(ReadOnlySpan<byte> text, byte[] word) =>
        !Ascii.IsValid(word)
        && Encoding.UTF8.GetString(text).Equals(Encoding.UTF8.GetString(word), StringComparison.OrdinalIgnoreCase);

    private static double Number(string text) =>
        NumberText.TryParse(Encoding.UTF8.GetBytes(text), DecimalMark.Either, out double number) ? number : double.NaN;
}
