using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Fetching;

/// <summary>
/// A writer makes all p-values below the range of a double equal, as 0 or as some least value. Its statistic still
/// tells which is the smallest.
/// </summary>
internal sealed class TieBreak(JobPlan plan, Table table)
{
    private const double Floor = 1e-300;
    private const int MostColumns = 16;
    private readonly Roles roles = plan.Roles.For(table);

    /// <summary>For some ascending rows of a batch, the size of z where p is that small, and otherwise 0.</summary>
    public double[] Strengths(BatchScan batch, int column, int[] rows)
    {
        double[] strengths = new double[rows.Length];
        int[] tiny =
        [
            .. Enumerable.Range(0, rows.Length).Where(place => batch.Keys[column].Span[rows[place]] <= Floor),
        ];
        if (tiny is [] || Statistic(column) is not { } statistic)
            return strengths;
        using Batch? cells = table.TryReadAgain(batch.Batch, [.. tiny.Select(place => rows[place])], statistic.Columns);
        foreach ((int place, double strength) in tiny.Zip(cells is null ? [] : statistic.Strengths(cells.Columns)))
            strengths[place] = strength;
        return strengths;
    }

    /// <summary>
    /// The hits with all plain cells of their rows. A p of 0 gets a key below any other, which falls with z.
    /// </summary>
    public HitList Completed(HitList hits, List<Cells> cells, ReadOnlySpan<int> rows)
    {
        Span<Hit> all = hits.Hits;
        for (int hit = 0; hit < all.Length; hit++)
        {
            if (all[hit].Key == Key.Zero)
                all[hit] = all[hit] with { Key = -1e100 * (1 + Strength(cells, rows[hit])) };
        }
        return hits.After(cells, rows);
    }

    private double Strength(List<Cells> cells, int row)
    {
        int[] columns = table.PlainColumns;
        Cells Cell(int column) => cells[Array.IndexOf(columns, column)].Slice(row, 1);
        return Enumerable
            .Range(0, Math.Min(plan.PColumns.Length, MostColumns))
            .Max(column =>
                Statistic(column) is { } statistic ? statistic.Strengths([.. statistic.Columns.Select(Cell)])[0] : 0
            );
    }

    private TestStatistic? Statistic(int column) => roles.TestOf(plan.PColumns[column]).Ranking;
}
