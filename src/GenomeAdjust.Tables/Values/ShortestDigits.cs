using System.Numerics;
using System.Runtime.CompilerServices;

namespace GenomeAdjust.Tables.Values;

/// <summary>
/// Writes a double with the fewest digits that read back to it, by Giulietti's Schubfach method. The digits are those
/// of .NET's own formatting, which took half the time of a job from text to text.
/// </summary>
internal static class ShortestDigits
{
    private const int LeastPower = -292;
    private const int Digits = 17;
    private const ulong Least16Digits = 1_000_000_000_000_000;

    /// <summary>
    /// The leading 128 bits of each power of ten, rounded up. They are worked out as they are first needed.
    /// </summary>
    private static readonly StrongBox<UInt128>?[] Powers = new StrongBox<UInt128>?[324 - LeastPower + 1];

    /// <summary>For a finite value, into at least 32 bytes. As in C, exponents start below 0.0001.</summary>
    /// <param name="value">The value.</param>
    /// <param name="text">Where it is written. Its length is returned.</param>
    /// <param name="mostDigits">Significant digits past these are cut.</param>
    /// <param name="awayFromZero">Whether the last digit is raised where any were cut.</param>
    [SkipLocalsInit]
    public static int Write(double value, Span<byte> text, int mostDigits = Digits, bool awayFromZero = false)
    {
        if (double.IsNegative(value))
        {
            text[0] = (byte)'-';
            text = text[1..];
        }
        int sign = double.IsNegative(value) ? 1 : 0;
        if (value == 0)
        {
            text[0] = (byte)'0';
            return sign + 1;
        }

        (ulong whole, int exponent) = Decimal(Math.Abs(value));
        if (mostDigits < Digits)
            (whole, exponent) = Cut(whole, exponent, mostDigits, awayFromZero);
        for (; whole < Least16Digits; exponent--)
            whole *= 10;

        // Whether there are 16 digits or 17 is a toss-up, so nothing here branches on it, or on the trailing zeros.
        int isShort = whole < 10 * Least16Digits ? 1 : 0;
        whole *= (ulong)(1 + 9 * isShort);
        (ulong upper, ulong lower) = Math.DivRem(whole, 100_000_000);
        (ulong lead, upper) = Math.DivRem(upper, 100_000_000);
        (upper, lower) = (EightDigits(upper), EightDigits(lower));
        int zeros =
            BitOperations.LeadingZeroCount(lower) / 8 + (lower == 0 ? BitOperations.LeadingZeroCount(upper) / 8 : 0);
        int point = exponent - isShort + Digits;
        if (point is > -4 and <= 0)
        {
            "0.000"u8.CopyTo(text);
            Spell(lead, upper, lower, text[(2 - point)..]);
            return sign + 2 - point + Digits - zeros;
        }
        Span<byte> digits = stackalloc byte[Digits];
        Spell(lead, upper, lower, digits);
        return sign + Lay(digits[..^zeros], point, text);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spell(ulong lead, ulong upper, ulong lower, Span<byte> text)
    {
        const ulong Zeros = 0x30303030_30303030;
        text[0] = (byte)('0' + lead);
        BitConverter.TryWriteBytes(text[1..], upper | Zeros);
        BitConverter.TryWriteBytes(text[9..], lower | Zeros);
    }

    private static (ulong Whole, int Exponent) Cut(ulong whole, int exponent, int digits, bool awayFromZero)
    {
        ReadOnlySpan<double> powers = NumberText.PowersOfTen;
        int length = Digits;
        while (whole < (ulong)powers[length - 1])
            length--;
        int cut = Math.Max(0, length - digits);
        (ulong kept, ulong rest) = Math.DivRem(whole, (ulong)powers[cut]);
        return (awayFromZero && rest > 0 ? kept + 1 : kept, exponent + cut);
    }

    /// <summary><paramref name="point"/> is the number of digits before the decimal point.</summary>
    private static int Lay(ReadOnlySpan<byte> digits, int point, Span<byte> text)
    {
        bool scientific = point is <= 0 or > 15;
        int before = scientific ? 1 : point;
        int length = Math.Max(before, digits.Length);
        text[..before].Fill((byte)'0');
        digits[..Math.Min(before, digits.Length)].CopyTo(text);
        if (digits.Length > before)
        {
            text[before] = (byte)'.';
            digits[before..].CopyTo(text[(before + 1)..]);
            length++;
        }
        if (!scientific)
            return length;
        (point > 0 ? "e+"u8 : "e-"u8).CopyTo(text[length..]);
        Math.Abs(point - 1).TryFormat(text[(length + 2)..], out int written, "D2", null);
        return length + 2 + written;
    }

    /// <summary>Splits a number into halves, quarters and eighths side by side in one register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(ulong number)
    {
        ulong halves = number / 10_000 | number % 10_000 << 32;
        ulong hundreds = halves * 10_486 >> 20 & 0x0000007f_0000007f;
        ulong quarters = hundreds | (halves - 100 * hundreds) << 16;
        ulong tens = quarters * 103 >> 10 & 0x000f000f_000f000f;
        return tens | (quarters - 10 * tens) << 8;
    }

    /// <summary>
    /// At the power of ten chosen, the interval that rounds to the double holds at least one whole number and at most
    /// one multiple of ten. That multiple is the answer if there is one, and otherwise the nearest whole number.
    /// </summary>
    private static (ulong Whole, int Exponent) Decimal(double value)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        ulong fraction = bits & ((1UL << 52) - 1);
        int biased = (int)(bits >> 52);
        int binary = Math.Max(biased, 1) - 1075;
        ulong mantissa = biased == 0 ? fraction : fraction | 1UL << 52;
        ulong odd = mantissa & 1;
        bool narrowBelow = fraction == 0 && biased > 1;

        // floor(log10(2^binary)), or of three quarters of that. All that follows is in quarters of a unit.
        int exponent = (binary * 1_262_611 - (narrowBelow ? 524_031 : 0)) >> 22;
        int shift = binary + Log2OfPowerOfTen(-exponent) + 1;
        UInt128 power = (Powers[-exponent - LeastPower] ??= new(PowerOfTen(-exponent))).Value;
        ulong low = Scale(power, (4 * mantissa - (narrowBelow ? 1UL : 2)) << shift) + odd;
        ulong middle = Scale(power, 4 * mantissa << shift);
        ulong high = Scale(power, (4 * mantissa + 2) << shift) - odd;

        ulong below = middle / 4;
        ulong tenBelow = below / 10 * 10;
        bool hasTen = below >= 10 & low <= 4 * tenBelow != 4 * tenBelow + 40 <= high;
        bool hasOne = low <= 4 * below != 4 * below + 4 <= high;
        bool up = (hasOne & low > 4 * below) | (!hasOne & middle + (below & 1) > 4 * below + 2);
        ulong nearest = below + (up ? 1UL : 0);
        ulong ten = tenBelow + 10 * (low > 4 * tenBelow ? 1UL : 0);
        return (nearest + (ten - nearest) * (hasTen ? 1UL : 0), exponent);
    }

    /// <summary>The top of a product, made odd where it is inexact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scale(UInt128 power, ulong factor)
    {
        UInt128 product = Math.BigMul((ulong)(power >> 64), factor) + (Math.BigMul((ulong)power, factor) >> 64);
        return (ulong)(product >> 64) | ((ulong)product > 1 ? 1UL : 0);
    }

    private static int Log2OfPowerOfTen(int exponent) => exponent * 1_741_647 >> 19;

    private static UInt128 PowerOfTen(int exponent)
    {
        int shift = 127 - Log2OfPowerOfTen(exponent);
        BigInteger top = BigInteger.Pow(10, Math.Max(exponent, 0)) << Math.Max(shift, 0);
        BigInteger bottom = BigInteger.Pow(10, Math.Max(-exponent, 0)) << Math.Max(-shift, 0);
        return (UInt128)((top + bottom - 1) / bottom);
    }
}
