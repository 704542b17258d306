using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>The new columns of some rows, for one pass over them.</summary>
internal interface IAddedColumns
{
    long Rows { get; }

    /// <summary>The results that were too small for the output's type.</summary>
    long Underflows { get; }

    /// <summary>For the input that starts at one of the rows.</summary>
    AddedColumn[] From(long firstRow);
}

/// <summary>Those of a shard.</summary>
internal sealed class AddedColumns(AdjustedRows rows, Shard shard, NewColumn[] columns) : IAddedColumns
{
    private readonly MakeCells[] makers = [.. columns.Select(column => column.Open(rows, shard))];
    private long underflows;

    public long Rows => shard.Tally.Rows;

    public long Underflows => underflows;

    public AddedColumn[] From(long firstRow) => [.. columns.Zip(makers, (added, make) =>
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
            })];
}
