using System.Numerics;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Values;

/// <summary>Cells as doubles.</summary>
internal static class CellNumbers
{
    /// <summary>
    /// Reads the rows from <paramref name="from"/> on, with NaN for a missing value, up to the first that is no
    /// number. Returns its index, or -1. The numbers after it may be overwritten.
    /// </summary>
    public static int Read(Cells cells, Span<double> numbers, DecimalMark? mark = null, int from = 0)
    {
        Column column = cells.Column;
        CellSpan span = cells.Span;
        switch (column.Kind, column.Width)
        {
            case (Kind.Floating or Kind.Key, 8):
                cells.Values<double>()[from..].CopyTo(numbers[from..]);
                return -1;
            case (Kind.Floating, 4):
                Doubles.Widen(cells.Values<float>()[from..], numbers[from..]);
                return -1;
            case (Kind.Floating, _):
                ReadOnlySpan<Half> halves = cells.Values<Half>();
                for (int i = from; i < halves.Length; i++)
                    numbers[i] = (double)halves[i];
                return -1;
            case (Kind.Signed, 4) when cells.Levels.IsEmpty:
                ReadOnlySpan<int> integers = cells.Values<int>();
                for (int i = from; i < integers.Length; i++)
                    numbers[i] = integers[i];
                return -1;
            case (Kind.Signed, _):
                for (int i = from; i < cells.Count; i++)
                    numbers[i] = span.IsNull(i) ? double.NaN : CellText.Integer(span[i]);
                return -1;
        }

        using var buffer = new ByteBuffer();
        DecimalMark used = mark == DecimalMark.EitherUnlessThousands ? DecimalMark.Either : mark ?? column.Mark;
        ReadOnlySpan<byte> data = cells.Data.Span;
        ReadOnlySpan<Extent> texts = column.Kind is Kind.Text or Kind.Binary ? cells.Extents : [];
        byte point = (byte)(
            used == DecimalMark.Comma || (used == DecimalMark.Either && column.DecimalComma) ? ',' : '.'
        );
        var plain = new PlainNumbers();
        for (int first = from; first < cells.Count; first += PlainNumbers.Block)
        {
            uint others = (1u << Math.Min(cells.Count - first, PlainNumbers.Block)) - 1;
            if (!texts.IsEmpty)
            {
                int taken = plain.Take(data, texts[first..], point);
                plain.CopyTo(numbers.Slice(first, taken));
                others = plain.Others;
            }
            for (; others != 0; others &= others - 1)
            {
                int i = first + BitOperations.TrailingZeroCount(others);
                if (span.IsNull(i))
                    numbers[i] = double.NaN;
                else if (mark == DecimalMark.EitherUnlessThousands && MayHaveThousands(cells, i))
                    return i;
                else if (!NumberText.TryParse(CellText.Of(column, span[i], buffer), used, out numbers[i]))
                    return i;
            }
        }
        return -1;
    }

    /// <summary>Reads every row, with NaN for whatever is no number.</summary>
    public static void ReadLeniently(Cells cells, Span<double> numbers, DecimalMark? mark = null)
    {
        for (int row = -1; (row = Read(cells, numbers, mark, row + 1)) >= 0;)
            numbers[row] = double.NaN;
    }

    /// <summary>The same for a few rows, with either decimal mark.</summary>
    public static double[] ToArray(Cells cells)
    {
        double[] numbers = new double[cells.Count];
        ReadLeniently(cells, numbers, DecimalMark.Either);
        return numbers;
    }

    /// <summary>1e-400 is read as 0. This makes it the least double, so that it is not taken for a true 0.</summary>
    public static void KeepTinyAboveZero(Cells cells, Span<double> numbers)
    {
        for (int row = 0; cells.Column.Kind == Kind.Text && row < numbers.Length; row++)
        {
            if (numbers[row] == 0 && double.IsFinite(NumberText.TinyLog10(cells.Span[row])))
                numbers[row] = double.Epsilon;
        }
    }

    /// <summary>Whether a cell of a text file is like 1,234, and the file's decimal mark is the other.</summary>
    public static bool MayHaveThousands(Cells cells, int row) =>
        cells.Column is { Kind: Kind.Text, IsTyped: false } column
        && NumberText.MayHaveThousands(cells.Span[row], (byte)(column.DecimalComma ? '.' : ','));

    /// <summary>A cell for a message.</summary>
    public static string Show(Cells cells, int row) =>
        cells.Span.IsNull(row) ? "an empty value" : Wording.Quote(CellText.ToString(cells.Column, cells.Span[row]));
}
