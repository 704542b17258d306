using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>The new columns of a shard, for one pass over its rows.</summary>
internal sealed class AddedColumns(AdjustedRows rows, Shard shard)
{
    private readonly MakeCells[] makers = [.. rows.Plan.NewColumns.Select(column => column.Open(rows, shard))];
    private long underflows;

    /// <summary>The results that were too small for the output's type.</summary>
    public long Underflows => underflows;

    /// <summary>For the input that starts at a row of the shard.</summary>
    public AddedColumn[] From(long firstRow) =>
        [
            .. rows.Plan.NewColumns.Zip(
                makers,
                (added, make) =>
                {
                    Column column = rows.AsWritten(added) with
                    {
                        OnUnderflow = count => Interlocked.Add(ref underflows, count),
                    };
                    return new AddedColumn(column, batch => make(column, batch, firstRow + batch.FirstRow))
                    {
                        Source = rows.Plan.PColumns[added.PColumn].Name,
                        Description = added.Description,
                    };
                }
            ),
        ];
}
