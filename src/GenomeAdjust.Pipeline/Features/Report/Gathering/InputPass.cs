using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>What is being gathered of one p column in a shard.</summary>
internal sealed record ColumnPoints(BatchedRows<double> Keys, List<TopHit> Hits, Genome Genome);

/// <summary>Reads an input again, for the place of every row and the labels of the top hits.</summary>
internal sealed class InputPass(JobPlan plan, Workers workers, InputRows input, ColumnPoints[] columns)
{
    private readonly Table table = plan.Open(input.Input);

    private readonly TopHit[] hits =
    [
        .. columns
            .SelectMany(column => column.Hits)
            .Where(hit => hit.Row >= input.FirstRow && hit.Row < input.FirstRow + input.Count),
    ];

    /// <summary>Returns the names of the columns that gave the places.</summary>
    public IEnumerable<string> Run(StatedPlaces named)
    {
        PlaceColumns? place = PlaceColumns.Find(named, input.Input, table);
        int[] placeColumns = place?.Columns ?? [];
        int[] labels = [.. LabelColumns.Of(plan, table).Except(placeColumns)];
        foreach (TopHit hit in hits)
            hit.NameRow(plan, input.Input, hit.Row - input.FirstRow);

        // Text cannot be entered in the middle, so there the labels are taken on the way.
        bool together = place is not null && table.IsText;
        if (place is not null)
        {
            Read(
                [.. placeColumns, .. together ? labels : []],
                needed: null,
                batch =>
                {
                    Place(batch, place);
                    Label(batch);
                }
            );
        }
        if (!together && hits.Length > 0 && labels.Length > 0)
            Read(labels, (first, count) => HitsIn(first, count).Any(), Label);
        return placeColumns.Select(index => table.Names[index]);
    }

    private IEnumerable<TopHit> HitsIn(long first, long count) =>
        hits.Where(hit => hit.Row >= input.FirstRow + first && hit.Row < input.FirstRow + first + count);

    private void Read(int[] wanted, Func<long, long, bool>? needed, Action<Batch> use)
    {
        Scratch.ReleaseIdle();
        int Use(Batch batch)
        {
            using (batch)
                use(batch);
            return batch.Rows;
        }
        table.Read(wanted, needed).Then("place", Use).Run("count", _ => { }, workers);
    }

    private void Place(Batch batch, PlaceColumns place)
    {
        var places = new Places(batch, [.. batch.Columns.Take(place.Columns.Length)], place);
        Scratch<double> keys = batch.Allocate<double>();
        foreach (ColumnPoints column in columns)
        {
            column.Keys.Read(input.FirstRow + batch.FirstRow, keys.Span);
            lock (column.Genome)
                column.Genome.Add(places, keys.Span);
        }
    }

    private void Label(Batch batch)
    {
        foreach (TopHit hit in HitsIn(batch.FirstRow, batch.Rows))
            hit.NameCells(batch.Columns, (int)(hit.Row - input.FirstRow - batch.FirstRow));
    }
}
