using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Detection;

/// <summary>Two columns that hold the same p-values. In each row, the one with more digits counts.</summary>
internal static class Twins
{
    /// <summary>Values whose log10 differ by less are the same.</summary>
    public const double Same = 1e-7;

    /// <summary>A p-value has at least one decimal, so no larger one is written as 0.</summary>
    private const double LargestRoundedToZero = 0.05;

    /// <summary>
    /// Takes the twin's value where a key is missing, has underflowed, or is the coarser of the two. Returns the number
    /// of rows in which they plainly differ.
    /// </summary>
    public static int FillIn(Span<double> keys, PColumn column, Cells cells, Cells twinCells)
    {
        PColumn twin = column.Twin!;
        using Scratch<double> read = Scratch.Of<double>(keys.Length);
        using var buffer = new ByteBuffer();
        Span<double> others = read.Span;
        (twin with { TakesBounds = false }).ReadLeniently(twinCells, null, others);
        double sameRatio = double.Exp10(column.TwinSlack);
        int differing = 0;
        for (int row = 0; row < keys.Length; row++)
        {
            (double own, double other) = (keys[row], others[row]);
            if (double.IsNaN(other) || (own > 0 && own <= other * sameRatio && other <= own * sameRatio))
                continue;
            if (PColumn.IsBound(cells, row) || (double.IsNaN(own) && column.TwinFillsGaps && IsBlank(cells, row)))
                keys[row] = other;
            else if (own == Key.Zero && !column.TwinFillsGaps && other > LargestRoundedToZero)
                differing++;
            else if (own == Key.Zero)
                keys[row] = column.TwinFillsGaps || !IsCap(Key.ToLog10(other), -99) ? other : own;
            else if (!double.IsNaN(own) && other != Key.Zero)
            {
                Value theirs = Value.Of(twin, other, twinCells, row, buffer);
                Value ours = Value.Of(column, own, cells, row, buffer);
                keys[row] = IsFiner(theirs, ours) ? other : own;
                differing += theirs.IsFarFrom(ours) && !IsCutOff(ours, theirs) && !IsCutOff(theirs, ours) ? 1 : 0;
            }
        }
        return differing;
    }

    /// <summary>A value that the user has called missing is not.</summary>
    private static bool IsBlank(Cells cells, int row) => NumberText.IsMissing(CellText.ToString(cells, row));

    private static bool IsCap(double log10, double atMost) => log10 <= atMost && double.IsInteger(Math.Round(log10, 9));

    /// <summary>Whether a plain p has stopped at a floor, or a logarithm at a cap, while the other goes on.</summary>
    private static bool IsCutOff(Value value, Value other) =>
        other.Log10 < value.Log10
        && (value.IsPlain ? value.Log10 <= (value.Digits <= 2 ? -3 : -15) : IsCap(value.Log10, -3));

    private static bool IsFiner(Value twin, Value own)
    {
        // A logarithm that is just the plain p, rounded, adds nothing to it.
        if (twin.IsPlain != own.IsPlain && Math.Abs(twin.Log10 - own.Log10) <= 1.5 * (twin.IsPlain ? own : twin).Reach)
            return twin.IsPlain;
        return twin.Overlaps(own) ? twin.Reach < own.Reach : twin.IsPlain != own.IsPlain && IsCutOff(own, twin);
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

        /// <summary>Two ways to compute one p-value may differ by a little more than their rounding.</summary>
        public bool IsFarFrom(Value other) =>
            !Overlaps(other) && Math.Abs(Log10 - other.Log10) > 0.05 + 0.02 * Math.Abs(Log10);

        public bool Overlaps(Value other) => Math.Abs(Log10 - other.Log10) <= 1.01 * (Reach + other.Reach) + Same;
    }
}
