using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Detection.Placing;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>Takes from the scan what an <see cref="InputPass"/> would read text again for.</summary>
internal sealed class PointsInScan(JobPlan plan) : ScanPart
{
    private readonly ColumnPoints[] points =
    [
        .. Enumerable.Range(0, ReportData.Columns(plan)).Select(_ => new ColumnPoints()),
    ];
    private readonly List<string> placeColumns = [];

    public override Action<BatchScan> Bind(InputColumns columns)
    {
        PlaceColumns? place = plan.PlaceOf(columns.Input, columns.Table);
        int[] ofPlace = place?.Columns ?? [];
        ColumnRef[] read = [.. ofPlace.Union(LabelColumns.Of(plan, columns.Table)).Select(columns.At)];
        ColumnRef[] placing = [.. ofPlace.Select(columns.At)];
        lock (placeColumns)
            placeColumns.AddRange([.. ofPlace.Select(index => columns.Table.Names[index]).Except(placeColumns)]);
        return batch =>
        {
            Places? places = place is null ? null : new(batch.Batch, Array.ConvertAll(placing, batch.Cells), place);
            for (int column = 0; column < points.Length; column++)
                points[column]
                    .Add(
                        batch.Keys[column].Span,
                        places,
                        batch.Input,
                        batch.Batch.FirstRow,
                        (hit, row) => hit.Name(read.Select(batch.Cells), ofPlace.Length, row)
                    );
        };
    }

    public override void Save(Slots shard)
    {
        for (int column = 0; column < points.Length; column++)
            ReportGathering.SavePoints(shard, column, points[column], [.. placeColumns]);
    }
}
