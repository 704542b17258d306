using System.Globalization;
using System.Text;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Selection;

/// <summary>
/// Rows pass where a column compares with a number as the operator says. A missing value never passes. != also takes
/// text, and lets a word pass that is not its number, as X is not 23.
/// </summary>
internal sealed record Comparison(string Column, string Operator, string Value) : RowFilter(Column)
{
    private const string Differs = "!=";

    public bool ExcludesOneValue => Operator == Differs;

    /// <summary>Whether a bound such as &lt;0.001 counts as just beyond its limit.</summary>
    public bool TakesBounds { get; init; }

    /// <summary>NaN where the value is no number.</summary>
    private double Limit =>
        double.TryParse(Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double limit) ? limit : double.NaN;

    /// <summary>
    /// Where a column is named like the start of the condition, as in &lt;NA&gt;=1, that is no comparison.
    /// </summary>
    public RowFilter Settled(Table table) =>
        Operator is [var sign, '='] && table.Has(Column + sign) ? new ValueFilter(Column + sign, [Value])
        : double.IsNaN(Limit) && Operator != Differs
            ? throw Fault.Usage(
                $"--where {Wording.Quote(ToString())}: {Operator} compares with a number, such as 0.01. Give each "
                    + "condition a --where of its own."
            )
        : Limit == 0 && double.IsFinite(NumberText.TinyLog10(Encoding.UTF8.GetBytes(Value.Trim())))
            ? throw Fault.Usage(
                $"--where {Wording.Quote(ToString())}: the number is too small to compare. The limit is about 1e-308."
            )
        : this with { Column = Column.Trim(), Value = Value.Trim() };

    public override Action<Batch, Selected> Bind(InputColumns columns, MissingValues missing)
    {
        var named = new NamedColumn(Column, ReadingArguments.Where);
        ColumnRef column =
            Operator == Differs || columns.Table.Find(Column) is null ? columns.Named(named) : columns.Numbers(named);
        return (batch, selected) =>
        {
            Cells cells = column.Of(batch);
            if (double.IsNaN(Limit) || !cells.Column.HoldsNumbers)
                KeepOtherText(cells, missing, selected);
            else
                Compare(cells, batch.Allocate<double>().Span, missing, selected);
        };
    }

    public override string ToString() => Column + Operator + Value;

    private void KeepOtherText(Cells cells, MissingValues missing, Selected passing)
    {
        Span<bool> selected = passing.Rows;
        bool isMet = false;
        byte[] unwanted = Encoding.UTF8.GetBytes(Value);
        using var text = new ByteBuffer();
        CellSpan span = cells.Span;
        for (int row = 0, end; row < selected.Length; row = end)
        {
            end = span.RunEnd(row, selected.Length);
            ReadOnlySpan<byte> value = span.IsNull(row) ? [] : CellText.Of(cells.Column, span[row], text);
            bool isSame = ValueFilter.IsSame(cells.Column, value, unwanted);
            isMet |= isSame;
            if (isSame || NumberText.IsMissing(value) || missing.IsWord(value))
                selected[row..end].Clear();
        }
        if (isMet)
            passing.Met.Add(this);
    }

    private void Compare(Cells cells, Span<double> numbers, MissingValues missing, Selected selected)
    {
        // A float holds 0.01 as 0.00999999978, which must still be at least 0.01.
        double limit = cells.Column switch
        {
            { Kind: Kind.Floating, Width: 4 } => (float)Limit,
            { Kind: Kind.Floating, Width: 2 } => (double)(Half)Limit,
            _ => Limit,
        };
        bool below = Operator[0] != '>';
        bool equal = Operator is "<=" or ">=";
        bool above = Operator[0] != '<';

        // A word gets a value that passes, so that only another filter can leave its row out.
        for (int row = -1; (row = CellNumbers.Read(cells, numbers, from: row + 1)) >= 0;)
        {
            if (
                TakesBounds
                && NumberText.BoundIn(CellText.ToString(cells, row)) is var (isUpper, text)
                && NumberText.ParseLeniently(text) is { } bound
            )
            {
                numbers[row] = isUpper ? Math.BitDecrement(bound) : Math.BitIncrement(bound);
                continue;
            }
            numbers[row] =
                missing.IsWord(cells.Span[row]) ? double.NaN
                : above ? double.PositiveInfinity
                : double.NegativeInfinity;
            if (Operator != Differs && !double.IsNaN(numbers[row]))
                selected.CannotCompare(row, cells, this);
        }
        if (limit == 0 || missing.IsNumber(0))
            CellNumbers.KeepTinyAboveZero(cells, numbers);
        if (ExcludesOneValue && numbers.Contains(limit))
            selected.Met.Add(this);
        missing.ClearNumbers(numbers);

        Span<bool> rows = selected.Rows;
        for (int row = 0; row < rows.Length; row++)
            rows[row] &=
                (below & numbers[row] < limit) | (equal & numbers[row] == limit) | (above & numbers[row] > limit);
    }
}
