using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tables.Values;

/// <summary>Cells as text that reads back to the same value.</summary>
internal static class CellText
{
    /// <summary>The most bytes that a double or a key takes.</summary>
    public const int LongestNumber = 32;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string ToString(Column column, ReadOnlySpan<byte> cell)
    {
        if (column.Kind == Kind.Text)
            return Encoding.UTF8.GetString(cell);
        using var text = new ByteBuffer();
        Write(column, cell, text);
        return Encoding.UTF8.GetString(text.Written);
    }

    /// <summary>Empty for a null.</summary>
    public static string ToString(Cells cells, int row) =>
        cells.Span.IsNull(row) ? "" : ToString(cells.Column, cells.Span[row]);

    public static string ToString(double key, PValueScale scale)
    {
        Span<byte> text = stackalloc byte[LongestNumber];
        return Encoding.UTF8.GetString(text[..FormatKey(key, scale, text)]);
    }

    /// <summary>
    /// The text of a cell: its own bytes where it is text, and otherwise written over <paramref name="buffer"/>.
    /// </summary>
    public static ReadOnlySpan<byte> Of(Column column, ReadOnlySpan<byte> cell, ByteBuffer buffer)
    {
        if (column.Kind is Kind.Text or Kind.Binary)
            return cell;
        buffer.Count = 0;
        Write(column, cell, buffer);
        return buffer.Written;
    }

    public static void Write(Column column, ReadOnlySpan<byte> cell, ByteBuffer text)
    {
        switch (column.Kind, cell.Length)
        {
            case (Kind.Text or Kind.Binary, _):
                text.Write(cell);
                break;
            case (Kind.Key, _):
                text.Advance(FormatKey(Read<double>(cell), column, text.GetSpan(LongestNumber)));
                break;
            case (Kind.Floating, 8):
                text.Advance(FormatNumber(Read<double>(cell), column, text.GetSpan(LongestNumber)));
                break;
            case (Kind.Floating, 4):
                text.Advance(Format(Read<float>(cell), text.GetSpan(LongestNumber)));
                break;
            case (Kind.Floating, _):
                text.Advance(Format((float)Read<Half>(cell), text.GetSpan(LongestNumber)));
                break;
            case (Kind.Signed, _):
                Write(Integer(cell), text);
                break;
            case (Kind.Unsigned, _):
                Write(cell.Length == 4 ? Read<uint>(cell) : Read<ulong>(cell), text);
                break;
            case (Kind.Boolean, _):
                text.Write(cell[0] == 0 ? "false"u8 : "true"u8);
                break;
            case (Kind.Uuid, _):
                Write(new Guid(cell, bigEndian: true), text);
                break;
            default:
                Encoding.UTF8.GetBytes(Spell(column, cell), text);
                break;
        }
    }

    public static int FormatNumber(double number, Column column, Span<byte> text) =>
        column.Rounding is { } rounding ? ShortestDigits.Write(number, text, rounding.Digits) : Format(number, text);

    public static int FormatKey(double key, Column column, Span<byte> text) =>
        column.Rounding?.Format(key, column.Scale, text) ?? FormatKey(key, column.Scale, text);

    /// <summary>
    /// A p-value below the range of a double is written from its logarithm, to the digits that this holds. Where digits
    /// are cut, p gets larger: a logarithm moves towards 0.
    /// </summary>
    public static int FormatKey(double key, PValueScale scale, Span<byte> text, int digits = Rounding.AllDigits)
    {
        if (scale != PValueScale.P || key is not (< 0 and > Key.Zero))
        {
            double value = Scales.FromKey(key, scale);
            return double.IsFinite(value)
                ? ShortestDigits.Write(value, text, digits, awayFromZero: scale == PValueScale.P)
                : Format(value, text);
        }
        double exponent = Math.Floor(Math.Max(key, -1e15));
        double mantissa = Math.Round(
            double.Exp10(Math.Max(key - exponent, 0)),
            Math.Max(0, 13 - (int)Math.Log10(-exponent))
        );
        int length = ShortestDigits.Write(mantissa, text, digits, awayFromZero: true);
        if (text[..length].SequenceEqual("10"u8))
            (length, exponent) = (1, exponent + 1);
        return length + Encoding.UTF8.GetBytes(string.Create(Invariant, $"e{exponent:F0}"), text[length..]);
    }

    public static long Integer(ReadOnlySpan<byte> cell) => cell.Length == 4 ? Read<int>(cell) : Read<long>(cell);

    private static int Format<T>(T value, Span<byte> text)
        where T : IFloatingPoint<T>
    {
        if (T.IsInfinity(value))
            return Encoding.UTF8.GetBytes(T.IsNegative(value) ? "-Inf" : "Inf", text);
        if (value is double number && !double.IsNaN(number))
            return ShortestDigits.Write(number, text);
        value.TryFormat(text, out int length, default, Invariant);
        text[..length].Replace((byte)'E', (byte)'e');
        return length;
    }

    private static void Write<T>(T value, ByteBuffer text)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(text.GetSpan(40), out int length, default, Invariant);
        text.Advance(length);
    }

    private static string Spell(Column column, ReadOnlySpan<byte> cell)
    {
        const long JulianDayOf1970 = 2_440_588;
        return column.Kind switch
        {
            Kind.Decimal => Decimal(
                column.IsBigEndian ? new BigInteger(cell, isBigEndian: true) : Integer(cell),
                column.Digits
            ),
            Kind.Date => Date(Integer(cell)),
            Kind.Time => Time(Integer(cell), column.Digits),
            Kind.Timestamp => Timestamp(0, Integer(cell), column.Digits) + (column.IsUtc ? "Z" : ""),
            Kind.LegacyTimestamp => Timestamp(
                BinaryPrimitives.ReadInt32LittleEndian(cell[8..]) - JulianDayOf1970,
                Read<long>(cell),
                9
            ),
            _ => throw new InvalidOperationException($"A {column.TypeName} column has no text."),
        };
    }

    private static string Decimal(BigInteger units, int digits)
    {
        string text = BigInteger.Abs(units).ToString(Invariant).PadLeft(digits + 1, '0');
        return (units.Sign < 0 ? "-" : "") + (digits == 0 ? text : text.Insert(text.Length - digits, "."));
    }

    /// <summary>
    /// The calendar repeats every 400 years, which carries it past the years 1 to 9999 of <see cref="DateOnly"/>.
    /// </summary>
    private static string Date(long daysFrom1970)
    {
        const int DaysIn400Years = 146_097;
        (long cycles, long day) = FloorDivide(daysFrom1970, DaysIn400Years);
        DateOnly date = new DateOnly(1970, 1, 1).AddDays((int)day);
        return string.Create(Invariant, $"{date.Year + 400 * cycles:D4}-{date.Month:D2}-{date.Day:D2}");
    }

    private static string Time(long units, int digits)
    {
        (long seconds, long fraction) = FloorDivide(units, (long)Math.Pow(10, digits));
        return string.Create(Invariant, $"{seconds / 3600:D2}:{seconds / 60 % 60:D2}:{seconds % 60:D2}")
            + Decimal(fraction, digits)[1..].TrimEnd('0').TrimEnd('.');
    }

    private static string Timestamp(long days, long units, int digits)
    {
        (long moreDays, long inDay) = FloorDivide(units, 86_400 * (long)Math.Pow(10, digits));
        return $"{Date(days + moreDays)} {Time(inDay, digits)}";
    }

    private static (long Quotient, long Remainder) FloorDivide(long value, long divisor) =>
        Math.DivRem(value, divisor) is var (quotient, remainder) && remainder < 0
            ? (quotient - 1, remainder + divisor)
            : (quotient, remainder);

    private static T Read<T>(ReadOnlySpan<byte> cell)
        where T : unmanaged => MemoryMarshal.Read<T>(cell);
}
