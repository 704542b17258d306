using GenomeAdjust.Memory;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Storage;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Text;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Report.Gathering;

/// <summary>What is being gathered of one p column in a shard.</summary>
internal sealed record ColumnPoints(StoredRows<double> Keys, List<TopHit> Hits, Genome Genome);

/// <summary>Reads an input again, for the place of every row and the labels of the top hits.</summary>
internal sealed class InputPass(Job job, Input input, long firstRow, long rows, ColumnPoints[] columns)
{
    private const int LongestLabel = 200;

    private readonly Table table = job.Plan.Open(input);

    private readonly TopHit[] hits =
    [
        .. columns.SelectMany(column => column.Hits).Where(hit => hit.Row >= firstRow && hit.Row < firstRow + rows),
    ];

    /// <summary>Returns the names of the columns that gave the places.</summary>
    public IEnumerable<string> Run()
    {
        PlaceColumns? place = PlaceColumns.Find(job.Options, input, table);
        int[] placeColumns = place?.Columns ?? [];
        int[] labels = [.. LabelColumns.Of(job.Plan, table).Except(placeColumns)];
        foreach (TopHit hit in hits)
        {
            if (job.Plan.Inputs.Files.Count > 1)
                hit.Labels.Add(new("file", input.RelativePath));
            hit.Labels.Add(new("row", $"{hit.Row - firstRow + 1:N0}"));
        }

        // Text cannot be entered in the middle, so there the labels are taken on the way.
        bool together = place is not null && table is TextTable;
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
        hits.Where(hit => hit.Row >= firstRow + first && hit.Row < firstRow + first + count);

    private void Read(int[] wanted, Func<long, long, bool>? needed, Action<Batch> use)
    {
        Scratch.ReleaseIdle();
        OrderedWork.Run(
            job.Workers,
            table
                .Read(wanted, needed)
                .Select(load =>
                    (Step)(
                        () =>
                        {
                            using (Batch batch = load())
                                use(batch);
                            return () => { };
                        }
                    )
                )
        );
    }

    private void Place(Batch batch, PlaceColumns place)
    {
        var places = new Places(batch, place);
        Scratch<double> keys = batch.Allocate<double>();
        foreach (ColumnPoints column in columns)
        {
            column.Keys.Read(firstRow + batch.FirstRow, keys.Span);
            lock (column.Genome)
                column.Genome.Add(places, keys.Span);
        }
    }

    private void Label(Batch batch)
    {
        foreach (TopHit hit in HitsIn(batch.FirstRow, batch.Rows))
        {
            int row = (int)(hit.Row - firstRow - batch.FirstRow);
            foreach (Cells cells in batch.Columns)
            {
                string text = cells.Span.IsNull(row) ? "" : CellText.ToString(cells.Column, cells.Span[row]);
                string column = cells.Column.Name == "" ? "name" : cells.Column.Name;
                hit.Labels.Add(new(column, text[..Math.Min(text.Length, LongestLabel)]));
            }
        }
    }
}
