using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Hits;

/// <summary>Keeps the rows that the scan itself finds significant, for a job that needs no other pass.</summary>
internal sealed class HitsInScan(JobPlan plan) : ScanPart
{
    private readonly HitRuns runs = new();

    /// <summary>Such a job has no methods, so a new column can only be the decision, which is true for a hit.</summary>
    private readonly byte[] newCells = [.. plan.NewColumns.SelectMany(_ => (byte[])[.. BitConverter.GetBytes(1), 1])];

    public override Action<BatchScan> Bind(InputColumns columns)
    {
        ColumnRef[] all = [.. columns.Table.PlainColumns.Select(columns.At)];
        var ties = new TieBreak(plan, columns.Table);
        return batch =>
        {
            List<Cells> cells = [.. all.Select(batch.Cells)];
            using var hits = new HitList();
            foreach ((int row, int group) in batch.Discoveries)
                hits.Add(new(batch.Keys[0].Span[row], batch.Batch.FirstRow + row, group), newCells);
            using HitList whole = ties.Completed(hits, cells, [.. batch.Discoveries.Select(hit => hit.Row)]);
            runs.Add(batch.Shard.Within(HitStage.Name), batch.Input, whole);
        };
    }

    public override void Save(Slots shard) => runs.Save(shard.Within(HitStage.Name));
}
