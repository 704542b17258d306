using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GenomeAdjust.Tables.Values;

/// <summary>
/// A number of up to 15 characters with no exponent, such as -0.0123, which is how most are written. All of its digits
/// are read at once, so there is no loop whose length the processor must guess.
/// </summary>
internal readonly struct PlainNumber
{
    private const int Width = 16;

    /// <summary>The digits at the right end, without the point, after zeros.</summary>
    private readonly Vector128<byte> digits;

    private readonly bool isNegative;

    private PlainNumber(Vector128<byte> digits, int decimals, bool isNegative) =>
        (this.digits, Decimals, this.isNegative) = (digits, decimals, isNegative);

    /// <summary>The digits after the point; 0 where there is none.</summary>
    public int Decimals { get; }

    public long Whole => isNegative ? -Magnitude : Magnitude;

    /// <summary>The digits and the power of ten are both exact, so the quotient is the nearest double.</summary>
    public double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            BitConverter.Int64BitsToDouble(
                BitConverter.DoubleToInt64Bits(Magnitude / NumberText.PowersOfTen[Decimals])
                    | (isNegative ? 1L : 0) << 63
            );
    }

    private long Magnitude
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // Neighbouring digits are joined to numbers of two, four and then eight.
            Vector128<ushort> ones = digits.AsUInt16();
            Vector128<uint> twos = ((ones & Vector128.Create((ushort)0xff)) * 10 + (ones >> 8)).AsUInt32();
            Vector128<ulong> fours = ((twos & Vector128.Create(0xffffu)) * 100 + (twos >> 16)).AsUInt64();
            static long Eight(ulong pair) => (long)((uint)pair * 10_000UL + (pair >> 32));
            return Eight(fours[0]) * 100_000_000 + Eight(fours[1]);
        }
    }

    /// <summary>A whole number of up to eight digits without a sign, as counts and most positions are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryReadCount(ReadOnlySpan<byte> data, Extent cell, out long count)
    {
        const ulong Each = 0x0101010101010101;
        count = 0;
        if (cell.Length is <= 0 or > sizeof(ulong) || !MemoryMarshal.TryRead(data[cell.Start..], out ulong text))
            return false;
        ulong digits = (text ^ '0' * Each) << 8 * (sizeof(ulong) - cell.Length);
        if (((digits | digits + 0x76 * Each) & 0x80 * Each) != 0 || ((byte)text == '0' && cell.Length > 1))
            return false;
        ulong twos = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
        ulong fours = (twos * 100 + (twos >> 16)) & 0x0000ffff0000ffff;
        count = (uint)(fours * 10_000 + (fours >> 32));
        return true;
    }

    /// <summary>
    /// False for any other text, for a leading zero as in 007, and for a cell at the very start of the data, since the
    /// bytes before it are loaded too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRead(ReadOnlySpan<byte> data, Extent cell, byte point, out PlainNumber number)
    {
        number = default;
        if (cell.Length is <= 0 or >= Width || cell.End <= Width)
            return false;
        bool isNegative = data[cell.Start] == '-';
        int first = Width - cell.Length + (isNegative ? 1 : 0);
        Vector128<sbyte> places = Vector128<sbyte>.Indices;
        Vector128<byte> zero = Vector128.Create((byte)'0');
        Vector128<byte> text = Vector128.Create(data.Slice(cell.End - Width, Width));
        uint Among(Vector128<byte> marks) => marks.ExtractMostSignificantBits() >> first;
        uint others = Among(Vector128.GreaterThan(text - zero, Vector128.Create((byte)9)));
        uint points = Among(Vector128.Equals(text, Vector128.Create(point)));
        uint zeros = Among(Vector128.Equals(text, zero));

        // The place after the last counts as a point here, so one test finds a number without digits on either side.
        uint ends = points | 1u << Width - first;
        if (((others ^ points) | (points & points - 1) | (ends & (1 | ends << 1)) | (zeros & ~ends >> 1 & 1)) != 0)
            return false;

        // The digits before the point move one place to the right, over it.
        int pointAt = points == 0 ? -1 : first + BitOperations.TrailingZeroCount(points);
        Vector128<byte> moved = Vector128.Create(data.Slice(cell.End - Width - 1, Width));
        Vector128<byte> joined = Vector128.ConditionalSelect(
            Vector128.GreaterThan(places, Vector128.Create((sbyte)pointAt)).AsByte(),
            text,
            moved
        );
        Vector128<sbyte> isDigit = Vector128.GreaterThan(
            places,
            Vector128.Create((sbyte)(points == 0 ? first - 1 : first))
        );
        number = new PlainNumber(joined - zero & isDigit.AsByte(), points == 0 ? 0 : Width - 1 - pointAt, isNegative);
        return true;
    }
}
