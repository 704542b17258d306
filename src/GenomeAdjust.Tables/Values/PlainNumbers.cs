using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GenomeAdjust.Tables.Values;

/// <summary>
/// Reads a block of cells at once. A plain number has up to 15 characters and no exponent, such as -0.0123, which is
/// how most are written. Each cell is put at the right end of a slot, and then all slots take the same steps.
/// </summary>
internal ref struct PlainNumbers
{
    public const int Block = 16;
    private const int Width = 16;

    /// <summary>Fills a slot to the left of its cell.</summary>
    private const byte Blank = 0xff;

    private static readonly byte[] Blanks = [.. Enumerable.Repeat(Blank, Width), .. new byte[Width]];
    private InlineArray16<Vector128<byte>> slots;

    /// <summary>For each cell, a bit for each byte of its slot.</summary>
    private Vector256<ushort> points;
    private Vector256<ushort> signs;

    /// <summary>
    /// A bit for each cell that is no plain number, has a leading zero as in 007, or lies at the very start of the
    /// data, since the bytes before it are loaded too.
    /// </summary>
    public uint Others { get; private set; }

    /// <summary>A bit for each plain number that has a point.</summary>
    public uint Fractions { get; private set; }

    /// <summary>A whole number of up to eight digits without a sign, as counts and many positions are.</summary>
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

    /// <summary>Takes a block from the start of some cells, or all if they are fewer. Returns how many.</summary>
    public int Take(ReadOnlySpan<byte> data, ReadOnlySpan<Extent> cells, byte point)
    {
        cells = cells[..Math.Min(cells.Length, Block)];
        Fill(data, cells);
        uint taken = (1u << cells.Length) - 1;
        Others = Judge(point) & taken;
        Fractions = NotZero(points) & taken & ~Others;
        return cells.Length;
    }

    /// <summary>The values of the cells that were taken. Those of <see cref="Others"/> mean nothing.</summary>
    public readonly void CopyTo(Span<double> numbers)
    {
        InlineArray16<double> values = default;
        (Vector256<ushort> pointBits, Vector256<ushort> signBits) = (points, signs);
        ReadOnlySpan<ushort> pointOf = Lanes<ushort>(ref pointBits);
        ReadOnlySpan<ushort> signOf = Lanes<ushort>(ref signBits);
        for (int cell = 0; cell < Block; cell++)
        {
            int decimals = BitOperations.LeadingZeroCount(pointOf[cell]) % Width;
            values[cell] = double.CopySign(NumberText.PowersOfTen[decimals], -signOf[cell]);
        }

        // The point was read as a digit 0, so the whole part counts ten times too much. All steps but the last are
        // exact, and so the quotient is the nearest double.
        Span<Vector<double>> divisors = MemoryMarshal.Cast<double, Vector<double>>((Span<double>)values);
        ReadOnlySpan<Vector<byte>> text = MemoryMarshal.Cast<Vector128<byte>, Vector<byte>>(slots);
        for (int i = 0; i < divisors.Length; i++)
        {
            Vector<double> digits = Sixteens(text[2 * i], text[2 * i + 1]);
            Vector<double> unit = Vector.Abs(divisors[i]);
            Vector<double> whole =
                Vector.Floor(digits / (10 * unit)) & Vector.GreaterThan<double>(unit, Vector<double>.One);
            divisors[i] = (digits - 9 * unit * whole) / divisors[i];
        }
        values[..numbers.Length].CopyTo(numbers);
    }

    /// <summary>Neighbouring digits are joined to numbers of two, four, eight and then sixteen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Sixteens(Vector<byte> first, Vector<byte> second)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<uint> Fours(Vector<byte> text)
        {
            Vector<byte> digits = text - new Vector<byte>((byte)'0');
            Vector<ushort> ones = (digits & Vector.LessThan(digits, new Vector<byte>(10))).As<byte, ushort>();
            Vector<uint> twos = ((ones * (10 << 8 | 1)) >> 8).As<ushort, uint>();
            return (twos * (100 << 16 | 1)) >> 16;
        }

        // A small integer in the low bits of 2^52 adds itself to it.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<double> ToDouble(Vector<ulong> small) =>
            (small.As<ulong, double>() | new Vector<double>(1L << 52)) - new Vector<double>(1L << 52);

        Vector<uint> fours = Vector.Narrow(Fours(first), Fours(second)).As<ushort, uint>();
        Vector<ulong> eights = ((fours & new Vector<uint>(0xffff)) * 10_000 + (fours >> 16)).As<uint, ulong>();
        return ToDouble(eights & new Vector<ulong>(uint.MaxValue)) * 1e8 + ToDouble(eights >> 32);
    }

    private static uint NotZero(Vector256<ushort> lanes) =>
        (~Vector256.IsZero(lanes)).ExtractMostSignificantBits();

    private static Span<T> Lanes<T>(ref Vector256<ushort> vector)
        where T : unmanaged => MemoryMarshal.Cast<Vector256<ushort>, T>(new Span<Vector256<ushort>>(ref vector));

    private void Fill(ReadOnlySpan<byte> data, ReadOnlySpan<Extent> cells)
    {
        Span<Vector128<byte>> filled = slots[..cells.Length];
        ReadOnlySpan<byte> blanks = Blanks.AsSpan(0, 2 * Width);
        for (int i = 0; i < cells.Length; i++)
        {
            Extent cell = cells[i];
            filled[i] =
                (uint)cell.Length < Width && cell.End >= Width
                    ? Vector128.Min(Vector128.Create(data.Slice(cell.End - Width, Width)), Vector128.Create((byte)0x80))
                        | Vector128.Create(blanks.Slice(cell.Length, Width))
                    : Vector128.Create(Blank);
        }
    }

    /// <summary>A shift to the left looks at the byte before, and one to the right at the byte after.</summary>
    private uint Judge(byte point)
    {
        Vector256<ushort> digits = default, zeros = default, blanks = default;
        ReadOnlySpan<byte> text = MemoryMarshal.AsBytes((ReadOnlySpan<Vector128<byte>>)slots);
        for (int i = 0; i < Block * Width / ByteMasks.Block; i++)
        {
            ReadOnlySpan<byte> some = text.Slice(i * ByteMasks.Block, ByteMasks.Block);
            Lanes<ulong>(ref digits)[i] = ByteMasks.Digits(some);
            Lanes<ulong>(ref zeros)[i] = ByteMasks.Where(some, (byte)'0');
            Lanes<ulong>(ref blanks)[i] = ByteMasks.Where(some, Blank);
            Lanes<ulong>(ref points)[i] = ByteMasks.Where(some, point);
            Lanes<ulong>(ref signs)[i] = ByteMasks.Where(some, (byte)'-');
        }
        Vector256<ushort> before = blanks | (signs & blanks << 1);
        Vector256<ushort> strays = ~(before | digits | (points & digits << 1));
        Vector256<ushort> furtherPoints = points & points - Vector256<ushort>.One;
        Vector256<ushort> leadingZeros = zeros & before << 1 & digits >> 1;
        Vector256<ushort> noLastDigit = ~digits >> Width - 1;
        return NotZero(strays | furtherPoints | leadingZeros | noLastDigit);
    }
}
