using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>The new columns of a whole file whose parts were scanned by a shard each.</summary>
internal sealed class JoinedColumns(AdjustedRows rows, Input file) : IAddedColumns
{
    private readonly AddedColumns[] parts =
    [
        .. rows.PartsOf(file).Select(shard => new AddedColumns(rows, shard, rows.Plan.ColumnsOfCopy)),
    ];

    public long Rows => parts.Sum(part => part.Rows);

    public long Underflows => parts.Sum(part => part.Underflows);

    public AddedColumn[] From(long firstRow)
    {
        // The first row of each part, as the batches count it, and then the end.
        long[] starts = [-firstRow, .. new long[parts.Length]];
        for (int part = 0; part < parts.Length; part++)
            starts[part + 1] = starts[part] + parts[part].Rows;
        AddedColumn[][] ofParts = [.. parts.Select((part, index) => part.From(-starts[index]))];

        Cells Make(int column, Batch batch)
        {
            long end = batch.FirstRow + batch.Rows;
            int part = Array.FindIndex(starts, 1, start => start >= end) - 1;
            if (part < 0)
                throw StorageFaults.Changed(file.File.Name);
            if (starts[part] <= batch.FirstRow)
                return ofParts[part][column].Make(batch);

            // A batch of text may reach across a cut.
            CellBuilder joined = batch.Build(ofParts[0][column].Column);
            for (int earlier = 0; earlier <= part; earlier++)
            {
                long first = Math.Max(batch.FirstRow, starts[earlier]);
                if (Math.Min(end, starts[earlier + 1]) - first is not (> 0 and var count))
                    continue;
                using var piece = new Batch(first, (int)count);
                joined.AddRange(ofParts[earlier][column].Make(piece));
            }
            return joined.Cells;
        }

        return [.. ofParts[0].Select((added, column) => added with { Make = batch => Make(column, batch) })];
    }
}
