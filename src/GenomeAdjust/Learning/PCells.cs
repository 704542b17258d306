using System.Runtime.CompilerServices;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Learning;

/// <summary>
/// The cells in which p-values are counted: 16 for each power of ten, and a first one for all up to 1e-20.
/// </summary>
internal static class PCells
{
    public const int PerDecade = 16;
    public const int Count = 20 * PerDecade + 1;

    /// <summary>The doubles that share the bits above these differ by less than a cell's width.</summary>
    private const int MinorBits = 46;

    private static readonly double[] Ends =
    [
        .. Enumerable.Range(0, Count).Select(cell => double.Exp10((cell + 1.0 - Count) / PerDecade)),
    ];

    private static readonly long FirstStep = BitConverter.DoubleToInt64Bits(Ends[0]) >> MinorBits;

    /// <summary>For each value of the leading bits, the cell of the least double that has them.</summary>
    private static readonly short[] CellOfStep =
    [
        .. Enumerable
            .Range(0, (int)((BitConverter.DoubleToInt64Bits(1) >> MinorBits) - FirstStep) + 1)
            .Select(step =>
                (short)SortedKeys.CountBelow(Ends, BitConverter.Int64BitsToDouble((FirstStep + step) << MinorBits))
            ),
    ];

    /// <summary>The largest p-value of each cell.</summary>
    public static ReadOnlySpan<double> UpperEnds => Ends;

    /// <summary>Where a p-value lies among the upper ends: that of a cell is at its number.</summary>
    public static double Place(double p) => Count - 1 + PerDecade * Math.Log10(p);

    /// <summary>Finds cells without a logarithm.</summary>
    public readonly ref struct Finder()
    {
        private readonly ReadOnlySpan<double> ends = Ends;
        private readonly ReadOnlySpan<short> cells = CellOfStep;
        private readonly long first = FirstStep;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int CellOf(double key)
        {
            int cell = cells[(int)Math.Max(0, (BitConverter.DoubleToInt64Bits(key) >> MinorBits) - first)];
            return cell + (key > ends[cell] ? 1 : 0);
        }
    }
}
