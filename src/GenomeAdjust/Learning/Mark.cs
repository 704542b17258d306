using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Learning;

/// <summary>
/// All that learning needs of a test, in one positive double that sorts by the covariate. The high bits are the
/// covariate, to 11 digits. After all numbers come the missing value and the words. The low bits are the cell of the
/// p-value and the fold, so nothing else travels through the sort.
/// </summary>
internal static class Mark
{
    public const int Folds = 5;

    /// <summary>In place of a fold: one will be drawn by the number of the row.</summary>
    public const int ByRowNumber = Folds;

    private const int FoldBits = 3;
    private const int LowBits = 12;
    private const long Step = 1 << LowBits;

    /// <summary>The bits of the missing value, which follow those of infinity.</summary>
    private const long AfterNumbers = 0x3ffc_0000_0000_0000 + Step;

    public static double Missing => BitConverter.Int64BitsToDouble(AfterNumbers);

    /// <summary>NaN is the missing value, and -0 is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double OfNumber(double value) =>
        double.IsNaN(value) ? Missing : BitConverter.Int64BitsToDouble((long)(Key.Ordinal(value + 0.0) >> 2) & -Step);

    public static double OfWord(ulong hash) =>
        BitConverter.Int64BitsToDouble(AfterNumbers + Step * (1 + (long)(hash >> 27)));

    /// <summary>The covariate of a mark below <see cref="Missing"/>.</summary>
    public static double ToNumber(double mark)
    {
        long ordinal = BitConverter.DoubleToInt64Bits(Start(mark)) << 2;
        return BitConverter.Int64BitsToDouble(ordinal < 0 ? ordinal & long.MaxValue : ~ordinal);
    }

    /// <summary>The least mark with the same covariate.</summary>
    public static double Start(double mark) => BitConverter.Int64BitsToDouble(Bits(mark) & -Step);

    /// <summary>The least mark with a later covariate.</summary>
    public static double Next(double mark) => BitConverter.Int64BitsToDouble(Bits(Start(mark)) + Step);

    public static double WithFold(double mark, int fold) => BitConverter.Int64BitsToDouble(Bits(mark) | (uint)fold);

    /// <summary>Consecutive numbers go to different folds, so those from 1 to 5 keep their own.</summary>
    public static int FoldOfNumber(long number) => (int)(number % Folds + Folds) % Folds;

    public static int FoldOf(double mark) => (int)Bits(mark) & (1 << FoldBits) - 1;

    public static int CellOf(double mark) => (int)(Bits(mark) & Step - 1) >> FoldBits;

    /// <summary>
    /// Completes the marks of some rows, which have their covariates and folds. A row that is no test gets NaN.
    /// </summary>
    /// <param name="marks">They are changed.</param>
    /// <param name="keys">The p-values.</param>
    /// <param name="firstRow">The number of the first among all rows of the job.</param>
    public static void Complete(Span<double> marks, ReadOnlySpan<double> keys, long firstRow)
    {
        var cells = new PCells.Finder();
        Span<long> bits = MemoryMarshal.Cast<double, long>(marks);
        for (int row = 0; row < bits.Length; row++)
        {
            if (FoldOf(marks[row]) == ByRowNumber)
                bits[row] += (long)(Census.Scramble(firstRow + row) % Folds) - ByRowNumber;

            // All bits set are a NaN, and as a key they are negative, like a tiny p-value.
            long none = MissingKeys.Mask(keys[row]);
            double key = BitConverter.Int64BitsToDouble(Bits(keys[row]) | none);
            bits[row] |= (long)cells.CellOf(key) << FoldBits | none;
        }
    }

    private static long Bits(double mark) => BitConverter.DoubleToInt64Bits(mark);
}
