using System.Collections.Concurrent;
using System.Globalization;
using System.Numerics;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Tables.Values;

/// <summary>The types that every value of a text column fits without loss.</summary>
[Flags]
internal enum Fits
{
    Text = 0,
    Integer = 1,
    Number = 2,
    Boolean = 4,
    Anything = 7,
}

/// <summary>
/// Chooses Parquet types for text columns from all of their values, in all inputs, so that the files of a dataset
/// agree. Whatever a number would not give back stays text: 007, 1e-400, an identifier of 20 digits.
/// </summary>
internal sealed class TextTypes(IEnumerable<KeyValuePair<string, Fits>> known)
{
    public ConcurrentDictionary<string, Fits> ByName { get; } = new(known);

    public bool IsText(string name) => ByName.GetValueOrDefault(name, Fits.Anything) == Fits.Text;

    public void Observe(Cells cells)
    {
        Fits fits = ByName.GetValueOrDefault(cells.Column.Name, Fits.Anything);
        CellSpan span = cells.Span;
        ReadOnlySpan<byte> data = cells.Data.Span;
        ReadOnlySpan<Extent> extents = cells.Extents;
        byte point = Point(cells.Column);
        int counts = 0;
        while (counts < extents.Length && PlainNumbers.TryReadCount(data, extents[counts], out _))
            counts++;
        fits &= counts > 0 ? Fits.Integer | Fits.Number : Fits.Anything;
        var plain = new PlainNumbers();
        for (int first = counts; first < extents.Length && fits != Fits.Text; first += PlainNumbers.Block)
        {
            if (plain.Take(data, extents[first..], point) > BitOperations.PopCount(plain.Others))
                fits &= plain.Fractions == 0 ? Fits.Integer | Fits.Number : Fits.Number;
            for (uint others = plain.Others; others != 0; others &= others - 1)
                fits &= Judge(span[first + BitOperations.TrailingZeroCount(others)], cells.Column.Mark);
        }
        ByName.AddOrUpdate(cells.Column.Name, fits, (_, before) => before & fits);
    }

    public Column Of(Column column) =>
        column.IsTyped
            ? column
            : ByName.GetValueOrDefault(column.Name) switch
            {
                Fits.Anything or Fits.Number => Column.Number(column.Name),
                Fits.Integer or (Fits.Integer | Fits.Number) => Column.Integer(column.Name),
                Fits.Boolean => Column.Boolean(column.Name),
                _ => column,
            };

    public static Cells Convert(Batch batch, Cells text, Column typed)
    {
        if (typed.Kind == text.Column.Kind)
            return text;
        if (typed.Kind == Kind.Floating)
            return Numbers(batch, text, typed);
        if (typed.Kind == Kind.Signed)
            return Integers(batch, text, typed);
        CellBuilder cells = batch.Build(typed);
        CellSpan span = text.Span;
        for (int row = 0; row < text.Count; row++)
            Add(cells, text.Column, typed, span[row]);
        return cells.Cells;
    }

    public static void Add(CellBuilder cells, Column text, Column typed, ReadOnlySpan<byte> value)
    {
        if (NumberText.TryParse(value, text.Mark, out double number) && double.IsNaN(number))
            cells.AddNull();
        else if (typed.Kind == Kind.Floating)
            cells.Add(number);
        else if (typed.Kind == Kind.Boolean)
            cells.AddValue((value[0] | 0x20) == 't');
        else
            cells.AddValue(long.Parse(value, CultureInfo.InvariantCulture));
    }

    /// <summary>
    /// Adds one cell to a column that has the same type, or that which <see cref="Of"/> chose for it.
    /// </summary>
    public static void Copy(Cells from, int row, CellBuilder cells, Column typed)
    {
        if (from.Span.IsNull(row))
            cells.AddNull();
        else if (from.Column.Kind == typed.Kind)
            cells.Add(from.Span[row]);
        else
            Add(cells, from.Column, typed, from.Span[row]);
    }

    private static Cells Numbers(Batch batch, Cells text, Column typed)
    {
        Scratch<double> numbers = batch.Allocate<double>();
        Scratch<int> levels = batch.Allocate<int>();
        CellNumbers.ReadLeniently(text, numbers.Span);
        MissingKeys.Mark(numbers.Span, levels.Span);
        return new Cells(typed, numbers.As<byte>(), levels.Memory);
    }

    private static Cells Integers(Batch batch, Cells text, Column typed)
    {
        Scratch<long> integers = batch.Allocate<long>();
        Scratch<int> levels = batch.Allocate<int>();
        Span<long> values = integers.Span;
        ReadOnlySpan<byte> data = text.Data.Span;
        ReadOnlySpan<Extent> extents = text.Extents;
        levels.Span.Fill(1);
        int counts = 0;
        while (counts < extents.Length && PlainNumbers.TryReadCount(data, extents[counts], out values[counts]))
            counts++;
        var plain = new PlainNumbers();
        Span<double> block = stackalloc double[PlainNumbers.Block];
        for (int first = counts; first < extents.Length; first += PlainNumbers.Block)
        {
            Span<double> numbers = block[..plain.Take(data, extents[first..], (byte)'.')];
            plain.CopyTo(numbers);
            for (int i = 0; i < numbers.Length; i++)
                values[first + i] = double.ConvertToIntegerNative<long>(numbers[i]);

            // The column has been judged, so whatever is no integer is a missing value.
            for (uint others = plain.Others; others != 0; others &= others - 1)
            {
                int row = first + BitOperations.TrailingZeroCount(others);
                if (!long.TryParse(text.Span[row], CultureInfo.InvariantCulture, out values[row]))
                    levels.Span[row] = 0;
            }
        }
        return new Cells(typed, integers.As<byte>(), levels.Memory);
    }

    private static byte Point(Column column) => (byte)(column.DecimalComma ? ',' : '.');

    private static Fits Judge(ReadOnlySpan<byte> text, DecimalMark mark)
    {
        if (!NumberText.TryParse(text, mark, out double number))
            return
                System.Text.Ascii.EqualsIgnoreCase(text, "true"u8)
                || System.Text.Ascii.EqualsIgnoreCase(text, "false"u8)
                ? Fits.Boolean
                : Fits.Text;

        // A dash is a strand or a deleted allele more often than a missing number.
        if (double.IsNaN(number))
            return text is [(byte)'-' or (byte)'?'] or [(byte)'-', (byte)'-'] ? Fits.Text : Fits.Anything;
        ReadOnlySpan<byte> digits = text[0] == '-' ? text[1..] : text;
        if (
            digits is [(byte)'0', >= (byte)'0' and <= (byte)'9', ..] or [(byte)'+', ..]
            || digits.ContainsAny((byte)'d', (byte)'D')
        )
            return Fits.Text;
        if (!digits.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            return !long.TryParse(text, CultureInfo.InvariantCulture, out long whole) ? Fits.Text
                : whole is >= -(1L << 53) and <= 1L << 53 ? Fits.Integer | Fits.Number
                : Fits.Integer;
        }

        // PLINK's INF is a p-value that underflowed, not infinity.
        if (text.SequenceEqual("INF"u8))
            return Fits.Text;
        bool hasDigits = digits.ContainsAnyInRange((byte)'0', (byte)'9');
        bool outOfRange =
            hasDigits
            && (
                double.IsInfinity(number)
                || (Math.Abs(number) < Key.SmallestPlain && !double.IsNegativeInfinity(NumberText.TinyLog10(text)))
            );

        // 1E5 and 2310009E13 are names of clones and genes: programs put a point or a sign in such a number.
        bool isName = hasDigits && !digits.ContainsAny(".,+-"u8);
        return outOfRange || isName || (text.Length > 20 && SignificantDigits(digits) > 19) ? Fits.Text : Fits.Number;
    }

    /// <summary>Programs print up to 19 digits of a double, though it holds 17.</summary>
    private static int SignificantDigits(ReadOnlySpan<byte> number)
    {
        if (number.IndexOfAny((byte)'e', (byte)'E') is >= 0 and var exponent)
            number = number[..exponent];
        number = number.Trim("0.,"u8);
        return number.Length - (number.ContainsAny((byte)'.', (byte)',') ? 1 : 0);
    }
}
