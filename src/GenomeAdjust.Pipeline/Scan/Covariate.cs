using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>
/// A column of numbers that is stored for each row, such as a weight. Every test must have a valid one.
/// </summary>
/// <param name="Column">The column.</param>
/// <param name="Least">The least valid value.</param>
/// <param name="Most">The largest.</param>
/// <param name="Problem">What a message says of any other value.</param>
internal sealed record Covariate(NamedColumn Column, double Least, double Most, string Problem)
{
    /// <summary>One valid value outside the range.</summary>
    public double AlsoValid { get; init; } = double.NaN;

    /// <summary>
    /// Whether it also counts in the selected rows without a p-value. It may be missing there, but not invalid.
    /// </summary>
    public bool CountsWithoutP { get; init; }

    /// <summary>For <see cref="Shard.Values(Slot{double})"/>.</summary>
    public Slot<double> Values { get; } = new($"covariate-{Column.NamedBy.Key}");

    /// <summary>The largest value of a test.</summary>
    public Finding<double> Largest { get; } =
        new(new($"largest-{Column.NamedBy.Key}", ScanJson.Default.Double), double.NegativeInfinity, Math.Max);

    public ScanPart Scan() =>
        Largest.Scan(columns =>
        {
            ColumnRef column = columns.Numbers(Column);
            return (batch, _) => Store(batch, batch.Cells(column));
        });

    private double Store(BatchScan batch, Cells cells)
    {
        Span<double> values = batch.Allocate<double>();
        CellNumbers.ReadLeniently(cells, values);
        if (CountsWithoutP)
        {
            batch.ClearUnselected(values);
            Doubles.DropSignOfZero(values);
        }
        double largest = double.NegativeInfinity;
        for (int row = 0; (row = Doubles.NextOutside(values, row, Least, largest)) < values.Length; row++)
        {
            double value = values[row];
            if (!batch.IsTest(row) && (!CountsWithoutP || double.IsNaN(value)))
                continue;
            if (!(value >= Least && value <= Most) && value != AlsoValid)
                throw batch.Bad(row, cells, Problem);
            largest = Math.Max(largest, value);
        }
        batch.StoreNumbers(Values, values);
        return largest;
    }
}
