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
internal sealed class RandomSample(JobPlan plan, int pColumn, string purpose, string? beside = null)
    : RankedSample<RandomRow>(new($"random-{purpose}{pColumn}"), DependenceTest.SampleRows)
{
    /// <summary>Each takes a sample of its own, so only the first p columns are checked.</summary>
    public const int MostColumns = 8;

    /// <summary>Steps of the golden ratio spread the lots evenly, and meet no period of the rows.</summary>
    private const ulong GoldenStep = 0x9e3779b97f4a7c15;
    private const double Lots = ulong.MaxValue;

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

    private RandomRow[] Draw(BatchScan batch, ColumnRef? other, long piece)
    {
        // The size of the first input already tells how few rows can stay.
        double limit = Math.Min(Limit, 2.0 * DependenceTest.SampleRows / Math.Max(1, plan.FirstTable.ExpectedRows));
        ulong largest = ulong.CreateSaturating(limit * Lots);
        ulong lot = (ulong)((piece << 40) + batch.Batch.FirstRow) * GoldenStep;
        Cells? cells = other is null ? null : batch.Cells(other);
        List<RandomRow> drawn = [];
        for (int row = 0; row < batch.Rows; row++)
        {
            if ((lot += GoldenStep) <= largest && batch.KeyOfAnyRow(pColumn, row) is var key && !double.IsNaN(key))
                drawn.Add(new(lot / Lots, key, ValueOf(batch, cells, row)));
        }
        return [.. drawn];
    }

    private static double ValueOf(BatchScan batch, Cells? cells, int row) =>
        cells is not null ? CellNumbers.ToArray(cells.Slice(row, 1))[0]
        : batch.SelectsAny(row..(row + 1)) ? 1
        : 0;
}
