using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>Two columns that hold the same p-values. In each row, the one with more digits counts.</summary>
internal static class Twins
{
    /// <summary>Values whose log10 differ by less are the same.</summary>
    public const double Same = 1e-7;

    /// <summary>Takes the twin's value where a key is missing, has underflowed, or is the coarser of the two.</summary>
    public static void FillIn(Span<double> keys, PColumn column, Cells cells, Cells twinCells)
    {
        PColumn twin = column.Twin!;
        using Scratch<double> read = Scratch.Of<double>(keys.Length);
        using var buffer = new ByteBuffer();
        Span<double> others = read.Span;
        (twin with { TakesBounds = false }).ReadLeniently(twinCells, null, others);
        double sameRatio = double.Exp10(column.TwinSlack);
        for (int row = 0; row < keys.Length; row++)
        {
            (double own, double other) = (keys[row], others[row]);
            if (double.IsNaN(other) || (own > 0 && own <= other * sameRatio && other <= own * sameRatio))
                continue;

            // Of two columns on one scale, the empty one may have been emptied on purpose.
            bool wins =
                PColumn.IsBound(cells, row)
                || (
                    double.IsNaN(own)
                        ? twin.Scale != column.Scale
                        : own == Key.Zero
                            || (
                                other != Key.Zero
                                && IsFiner(
                                    Value.Of(twin, other, twinCells, row, buffer),
                                    Value.Of(column, own, cells, row, buffer)
                                )
                            )
                );
            if (wins)
                keys[row] = other;
        }
    }

    private static bool IsFiner(Value twin, Value own)
    {
        double distance = Math.Abs(twin.Log10 - own.Log10);

        // A logarithm that is just the plain p, rounded, adds nothing to it.
        if (twin.IsPlain != own.IsPlain && distance <= 1.5 * (twin.IsPlain ? own : twin).Reach)
            return twin.IsPlain;
        if (twin.Overlaps(own))
            return twin.Reach < own.Reach;

        // They disagree. A small plain p may have stopped at a floor, and a whole logarithm at a cap.
        return twin.IsPlain != own.IsPlain
            && twin.Log10 < own.Log10
            && own.Log10 <= -3
            && (own.IsPlain || double.IsInteger(Math.Round(own.Log10, 9)));
    }

    /// <summary>A p-value as it is written.</summary>
    /// <param name="Log10">Its logarithm.</param>
    /// <param name="Reach">How far from that the value may have been before it was rounded.</param>
    /// <param name="Digits">The significant digits of its cell.</param>
    /// <param name="IsPlain">Whether that is on the plain scale.</param>
    public readonly record struct Value(double Log10, double Reach, int Digits, bool IsPlain)
    {
        /// <summary>A power of ten may have been rounded in any direction, as HOMER's are.</summary>
        public static Value Of(PColumn column, double key, Cells cells, int row, ByteBuffer buffer)
        {
            var printed = PrintedNumber.In(cells, row, buffer);
            bool isPlain = column.Scale == PValueScale.P;
            double reach =
                !isPlain ? printed.Unit / 2 / LogarithmBase.PerLog10(column.Scale)
                : printed.Mantissa <= 1 ? 1
                : Math.Log10(printed.Mantissa / (printed.Mantissa - 0.5));
            return new(Key.ToLog10(key), reach, printed.Digits, isPlain);
        }

        /// <summary>Whether it has one digit, or as a logarithm two decimals.</summary>
        public bool IsCoarse => IsPlain ? Digits <= 1 : Reach > 0.002;

        public bool Overlaps(Value other) => Math.Abs(Log10 - other.Log10) <= 1.01 * (Reach + other.Reach) + Same;
    }
}
