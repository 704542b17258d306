using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace GenomeAdjust.Tables.Values;

[Flags]
internal enum DecimalMark
{
    Point = 1,
    Comma = 2,

    /// <summary>For p-values, which never have thousands to separate.</summary>
    Either = Point | Comma,

    /// <summary>
    /// For logarithms and statistics, which may have. The mark that the table does not use is taken too, except in a
    /// number such as 1,234.
    /// </summary>
    EitherUnlessThousands,
}

/// <summary>Numbers and missing values as programs and people spell them.</summary>
internal static partial class NumberText
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    private static readonly SearchValues<char> RaisedSigns = SearchValues.Create(Raised);
    private static readonly SearchValues<char> SignsOfPower = SearchValues.Create("x×*·^ \u00a0\u2009");

    private static readonly HashSet<string> MissingSpellings = new(StringComparer.OrdinalIgnoreCase)
    {
        "",
        "NA",
        "N/A",
        "#NA",
        "#N/A",
        "<NA>",
        "N.A.",
        "NA_real_",
        "NaN",
        "-NaN",
        "+NaN",
        "nan(ind)",
        "-nan(ind)",
        "null",
        "(null)",
        "None",
        "nil",
        "missing",
        ".",
        "-",
        "--",
        "–",
        "—",
        "?",
        "\\N",
        "#NV",
    };

    /// <summary>Those that a double holds exactly.</summary>
    public static ReadOnlySpan<double> PowersOfTen =>
        [
            1,
            1e1,
            1e2,
            1e3,
            1e4,
            1e5,
            1e6,
            1e7,
            1e8,
            1e9,
            1e10,
            1e11,
            1e12,
            1e13,
            1e14,
            1e15,
            1e16,
            1e17,
            1e18,
            1e19,
            1e20,
            1e21,
            1e22,
        ];

    public static bool IsMissing(ReadOnlySpan<byte> text) =>
        text.IsEmpty || text.SequenceEqual("NA"u8) || (text.Length < 16 && MissingSpellings.Contains(Decode(text)));

    public static bool IsMissing(string text) => MissingSpellings.Contains(text.Trim());

    /// <summary>
    /// The number in a text with either decimal mark, or in a bound; NaN if missing; null for a word.
    /// </summary>
    public static double? ParseLeniently(string text) =>
        TryParse(Encoding.UTF8.GetBytes(BoundIn(text)?.Limit ?? text), DecimalMark.Either, out double number)
            ? number
            : null;

    /// <summary>The parts of a bound such as &lt;0.001, p ≤ 0.05 or &gt; 300. Null for any other text.</summary>
    public static (bool IsUpper, string Limit)? BoundIn(string text) =>
        text.AsSpan().ContainsAny("<>≤≥") && Bound().Match(text) is { Success: true } bound
            ? (bound.Groups[1].Value is "<" or "≤", bound.Groups[2].Value)
            : null;

    /// <summary>
    /// A whole number in groups of three digits, such as 15,347,993 or 15 347 993; NaN for any other text.
    /// </summary>
    public static double ParseGrouped(ReadOnlySpan<byte> text)
    {
        double number = 0;
        int digits = 0;
        int groups = 0;
        foreach (char c in Decode(text))
        {
            if (char.IsAsciiDigit(c))
            {
                number = number * 10 + (c - '0');
                digits++;
                continue;
            }
            bool endsGroup = groups++ == 0 ? digits is >= 1 and <= 3 : digits == 3;
            if (!endsGroup || !",.'’_ \u00a0\u202f".Contains(c, StringComparison.Ordinal))
                return double.NaN;
            digits = 0;
        }
        return groups > 0 && digits == 3 ? number : double.NaN;
    }

    /// <summary>Whether a number such as -1,234 may have this separator between its thousands.</summary>
    public static bool MayHaveThousands(ReadOnlySpan<byte> text, byte separator) =>
        text.Contains(separator)
        && text.TrimStart(" +-"u8) is [not (byte)'0', ..] digits
        && !double.IsNaN(ParseGrouped(digits));

    /// <summary>The nearest double, or NaN for a missing value. False where the text is neither.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<byte> text, DecimalMark mark, out double value) =>
        TryParseShort(text, mark, out value) || TryParseAny(text, mark, out value);

    /// <summary>log10 of a number that is too small for a double: -∞ for 0, and NaN for a negative one.</summary>
    public static double TinyLog10(ReadOnlySpan<byte> text)
    {
        if (text.IndexOfAnyInRange((byte)'1', (byte)'9') < 0)
            return double.NegativeInfinity;
        string[] parts = Normalize(text, DecimalMark.Either).Split('e');
        int first = parts[0].AsSpan().IndexOfAnyInRange('1', '9');
        int point = (parts[0] + ".").IndexOf('.', StringComparison.Ordinal);
        if (first < 0)
            return double.NegativeInfinity;
        if (parts[0][0] == '-')
            return double.NaN;
        string digits = parts[0][first..].Replace(".", "", StringComparison.Ordinal);
        double exponent =
            (parts.Length > 1 ? double.Parse(parts[1], CultureInfo.InvariantCulture) : 0)
            + (first < point ? point - first - 1 : point - first);
        return exponent + Math.Log10(double.Parse(digits.Insert(1, "."), CultureInfo.InvariantCulture));
    }

    /// <summary>
    /// Digits below 2^53 and a power of ten up to 22 are both exact, so one operation rounds rightly (Clinger 1990).
    /// </summary>
    private static bool TryParseShort(ReadOnlySpan<byte> text, DecimalMark mark, out double value)
    {
        value = 0;
        int i = text is [(byte)'-', ..] ? 1 : 0;
        int start = i;
        int exponent = 0;
        ulong digits = 0;
        for (; i < text.Length && (uint)(text[i] - '0') <= 9; i++)
            digits = digits * 10 + (uint)(text[i] - '0');
        int count = i - start;
        if (
            i < text.Length
            && ((text[i] == '.' && mark != DecimalMark.Comma) || (text[i] == ',' && mark != DecimalMark.Point))
        )
        {
            int point = ++i;
            for (; i < text.Length && (uint)(text[i] - '0') <= 9; i++)
                digits = digits * 10 + (uint)(text[i] - '0');
            exponent = point - i;
            count = count + i - point;
        }
        if (count is 0 or > 19 || digits > 1UL << 53)
            return false;
        if (i < text.Length)
        {
            if ((text[i] | 0x20) != 'e' || text.Length - i is < 2 or > 5)
                return false;
            int sign = text[++i] == '-' ? -1 : 1;
            int stated = 0;
            if (text[i] is (byte)'-' or (byte)'+' && ++i == text.Length)
                return false;
            for (; i < text.Length; i++)
            {
                if ((uint)(text[i] - '0') > 9)
                    return false;
                stated = stated * 10 + text[i] - '0';
            }
            exponent += sign * stated;
        }
        if (exponent is < -22 or > 22)
            return false;
        value = exponent < 0 ? (long)digits / PowersOfTen[-exponent] : (long)digits * PowersOfTen[exponent];
        if (start == 1)
            value = -value;
        return true;
    }

    private static bool TryParseAny(ReadOnlySpan<byte> text, DecimalMark mark, out double value)
    {
        const NumberStyles Style =
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        value = double.NaN;
        if (text.Contains((byte)0) || (mark == DecimalMark.Comma && text.Length > 1 && text.Contains((byte)'.')))
            return IsMissing(text);
        if (double.TryParse(text, Style, CultureInfo.InvariantCulture, out value))
            return true;
        value = double.NaN;
        return IsMissing(text)
            || (
                text.Length < 4096
                && double.TryParse(Normalize(text, mark), Style, CultureInfo.InvariantCulture, out value)
            );
    }

    /// <summary>
    /// Takes in Fortran's D, typeset minus signs and powers of ten, a decimal comma and the short spelling of infinity.
    /// </summary>
    private static string Normalize(ReadOnlySpan<byte> text, DecimalMark mark)
    {
        string plain = Decode(text).ToLowerInvariant().Replace('d', 'e').Replace('−', '-');
        if (plain.AsSpan().ContainsAnyInRange('0', '9'))
            plain = AsTyped(plain);
        if (mark != DecimalMark.Point)
            plain = plain.Replace(',', '.');
        return plain is "inf" or "+inf" or "-inf" ? plain + "inity" : plain;
    }

    /// <summary>Turns 3.2 × 10–8 and its like, as journals print them, into 3.2e-8.</summary>
    private static string AsTyped(string text)
    {
        if (text.AsSpan().IndexOfAny(RaisedSigns) is >= 0 and var first)
            text = text[..first] + "^" + string.Concat(text[first..].Select(Lowered));
        text = text.Replace('–', '-').Replace('‐', '-').Replace('‑', '-');
        if (!text.AsSpan().ContainsAny(SignsOfPower) || PowerOfTen().Match(text) is not { Success: true } power)
            return text;
        string digits = power.Groups["digits"].Success ? power.Groups["digits"].Value : "1";
        return $"{digits}e{power.Groups["sign"]}{power.Groups["power"]}";
    }

    private static char Lowered(char sign) => Raised.IndexOf(sign) is >= 0 and var at ? "0123456789-+"[at] : sign;

    /// <summary>
    /// Without a sign or a ^ before its exponent, 2x100 would be 2. Without a factor, 10-8 may be a date.
    /// </summary>
    [GeneratedRegex(
        @"^((?<digits>-?[0-9]*[.,]?[0-9]+)\s*([x×*·]\s*10\s*(\^|\*\*|(?=[-+(]))|e)|10\s*(\^|\*\*))"
            + @"\s*[({]?\s*(?<sign>[-+])?\s*(?<power>[0-9]+)\s*[)}]?$"
    )]
    private static partial Regex PowerOfTen();

    [GeneratedRegex(@"^\s*[pP]?\s*([<>≤≥])=?\s*(.*[^>\s*])[\s*]*$")]
    private static partial Regex Bound();

    private static string Decode(ReadOnlySpan<byte> text) =>
        (System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text).Trim();
}
