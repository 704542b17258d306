namespace GenomeAdjust.Numerics;

/// <summary>
/// A sum of non-negative doubles that is the same in any order. The exponent range is cut into fixed 64-bit digits;
/// the three from the largest weight down are summed as integers, with no carry between them, and lower ones dropped.
/// </summary>
internal struct WeightSum
{
    private const double DigitBase = 18446744073709551616.0;
    private UInt128 high;
    private UInt128 middle;
    private UInt128 low;
    private long top;

    public readonly double Value => Math.ScaleB(Digits, (int)Exponent);

    /// <summary>The sum is this times 2 to the <see cref="Exponent"/>, also where no double holds it.</summary>
    public readonly double Digits => ((double)high * DigitBase + (double)middle) * DigitBase + (double)low;

    public readonly long Exponent => (top - 2) * 64 - 1075;

    /// <summary>Adds a weight times a power of two.</summary>
    public void Add(double weight, long doublings = 0)
    {
        // weight = mantissa × 2^(exponent - 1075)
        ulong bits = BitConverter.DoubleToUInt64Bits(weight) & long.MaxValue;
        ulong mantissa = bits & ((1UL << 52) - 1);
        long exponent = (long)(bits >> 52);
        if (exponent == 0)
            exponent = 1;
        else
            mantissa |= 1UL << 52;
        exponent += doublings;
        UInt128 digits = (UInt128)mantissa << (int)(exponent & 63);
        Add(
            new WeightSum
            {
                top = (exponent >> 6) + 1,
                high = digits >> 64,
                middle = (ulong)digits,
            }
        );
    }

    public void Add(WeightSum other)
    {
        RaiseTo(other.top);
        other.RaiseTo(top);
        high += other.high;
        middle += other.middle;
        low += other.low;
    }

    private void RaiseTo(long digit)
    {
        for (top = Math.Max(top, digit - 3); top < digit; top++)
            (high, middle, low) = (0, high, middle);
    }
}
