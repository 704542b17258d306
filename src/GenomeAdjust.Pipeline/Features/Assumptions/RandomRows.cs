using GenomeAdjust.Filtering;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Assumptions;

/// <summary>A row of a random sample: its lot, its p-value, and its value in another column.</summary>
internal readonly record struct RandomRow(double Rank, double Key, double Value) : IRanked<RandomRow>
{
    public int CompareTo(RandomRow other) => Rank.CompareTo(other.Rank);
}

/// <summary>
/// A random sample of all rows, also of those that <c>--where</c> leaves out. The first rows would not do, since tables
/// are sorted by p or by place. Each row's lot follows from its number, so every run draws the same.
/// </summary>
/// <param name="plan">The job.</param>
/// <param name="pColumn">The index of the p column.</param>
/// <param name="purpose">Keeps its slot apart from those of other samples.</param>
/// <param name="beside">
/// The other column. Without one, the value is 1 for a test and 0 for a row that is left out.
/// </param>
internal sealed class RandomRows(JobPlan plan, int pColumn, string purpose, string? beside = null)
    : LeastRows<RandomRow>(new($"random-{purpose}{pColumn}"), DependenceTest.SampleRows)
{
    /// <summary>Each takes a sample of its own, so only the first p columns are checked.</summary>
    public const int MostColumns = 8;

    public override Action<BatchScan>? Bind(InputColumns columns)
    {
        ColumnRef? other =
            beside is not null && columns.Table.Find(beside) is { } index && columns.Table.Columns[index].HoldsNumbers
                ? columns.At(index)
                : null;
        return beside is not null && other is null
            ? null
            : batch => Offer(batch, Draw(batch, other, plan.PlaceAmongPieces(columns.Input)));
    }

    /// <summary>The mixing step of SplitMix64, as a number from 0 to 1.</summary>
    private static double Lot(long number)
    {
        ulong bits = (ulong)number * 0x9e3779b97f4a7c15;
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return (long)(bits >> 11) * (1.0 / (1L << 53));
    }

    private RandomRow[] Draw(BatchScan batch, ColumnRef? other, long piece)
    {
        (double limit, long first) = (Limit, (piece << 40) + batch.Batch.FirstRow + 1);
        Cells? cells = other is null ? null : batch.Cells(other);
        List<RandomRow> drawn = [];
        for (int row = 0; row < batch.Rows; row++)
        {
            if (
                Lot(first + row) is var lot
                && lot <= limit
                && batch.KeyOfAnyRow(pColumn, row) is var key
                && !double.IsNaN(key)
            )
                drawn.Add(
                    new(
                        lot,
                        key,
                        cells is null
                            ? (batch.SelectsAny(row..(row + 1)) ? 1 : 0)
                            : CellNumbers.ToArray(cells.Slice(row, 1))[0]
                    )
                );
        }
        return [.. drawn];
    }
}
