using System.Collections.Concurrent;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>Takes from the scan what an <see cref="InputPass"/> would read text again for.</summary>
internal sealed class PointsInScan(JobPlan plan, StatedPlaces named) : ScanPart
{
    private readonly Genome[] genomes = [.. Enumerable.Range(0, ReportData.Columns(plan)).Select(_ => new Genome())];
    private readonly List<TopHit>[] best =
    [
        .. Enumerable.Range(0, ReportData.Columns(plan)).Select(_ => new List<TopHit>()),
    ];
    private readonly ConcurrentDictionary<int, (int Rows, List<TopHit>[] Hits)> unmerged = [];
    private readonly List<string> placeColumns = [];
    private long rowsMerged;

    public override Action<BatchScan> Bind(InputColumns columns)
    {
        PlaceColumns? place = PlaceColumns.Find(named, columns.Input, columns.Table);
        int[] ofPlace = place?.Columns ?? [];
        ColumnRef[] read = [.. ofPlace.Union(LabelColumns.Of(plan, columns.Table)).Select(columns.At)];
        ColumnRef[] places = [.. ofPlace.Select(columns.At)];
        lock (placeColumns)
            placeColumns.AddRange([.. ofPlace.Select(index => columns.Table.Names[index]).Except(placeColumns)]);
        return batch =>
        {
            if (place is not null)
                Place(batch, new Places(batch.Batch, Array.ConvertAll(places, batch.Cells), place));
            List<TopHit>[] hits = [.. best.Select((_, column) => Contenders(batch, column))];
            foreach (TopHit hit in hits.SelectMany(some => some))
            {
                hit.NameRow(plan, columns.Input, batch.Batch.FirstRow + hit.Row);
                hit.NameCells(read.Select(batch.Cells), (int)hit.Row);
            }
            unmerged[batch.Number] = (batch.Rows, hits);
        };
    }

    public override void Merge(Slots shard, int batch)
    {
        unmerged.TryRemove(batch, out (int Rows, List<TopHit>[] Hits) found);
        for (int column = 0; column < best.Length; column++)
            best[column] = TopHits.Best(
                best[column].Concat(found.Hits[column].Select(hit => hit with { Row = rowsMerged + hit.Row }))
            );
        rowsMerged += found.Rows;
    }

    public override void Save(Slots shard)
    {
        for (int column = 0; column < best.Length; column++)
            ReportData.SaveScanned(
                shard,
                column,
                genomes[column],
                new SavedHits(best[column], Fault: null, [.. placeColumns])
            );
    }

    private void Place(BatchScan batch, Places places)
    {
        foreach ((int column, Genome genome) in genomes.Index())
        {
            lock (genome)
                genome.Add(places, batch.Keys[column].Span);
        }
    }

    /// <summary>The batch's top hits that beat those of the earlier batches, as far as these are known.</summary>
    private List<TopHit> Contenders(BatchScan batch, int column)
    {
        double worst = best[column] is { Count: TopHits.Count } full ? full[^1].Key : double.PositiveInfinity;
        return TopHits.Among(batch.Keys[column].Span, firstRow: 0, methods: 0).FindAll(hit => hit.Key < worst);
    }
}
