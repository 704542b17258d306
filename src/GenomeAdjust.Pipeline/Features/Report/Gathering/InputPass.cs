using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>Reads an input again, for the places of its rows or the labels of some.</summary>
internal sealed class InputPass
{
    private readonly ScannedRows rows;
    private readonly InputSpan input;
    private readonly Table table;
    private readonly PlaceColumns? place;
    private readonly int[] placeColumns;

    /// <summary>Those of the place, and then the names.</summary>
    private readonly int[] labelColumns;

    public InputPass(ScannedRows rows, InputSpan input)
    {
        this.rows = rows;
        this.input = input;
        table = rows.Plan.Open(input.Input);
        place = rows.Plan.PlaceOf(input.Input, table);
        placeColumns = place?.Columns ?? [];
        labelColumns = [.. placeColumns, .. LabelColumns.Of(rows.Plan, table).Except(placeColumns)];
    }

    /// <summary>Empty where the input has no places.</summary>
    public string[] PlaceNames => [.. placeColumns.Select(index => table.Names[index])];

    /// <summary>Adds the rows of an input that has places to the points of some p columns.</summary>
    public void Place(int index, IEnumerable<(RowValues<double> Keys, ColumnPoints Points)> columns) =>
        // Text cannot be entered in the middle, so there the labels are taken on the way.
        Read(
            table.IsReadByLines ? labelColumns : placeColumns,
            needed: null,
            batch =>
            {
                var places = new Places(batch, [.. batch.Columns.Take(placeColumns.Length)], place!);
                Span<double> keys = batch.Allocate<double>().Span;
                foreach ((RowValues<double> stored, ColumnPoints points) in columns)
                {
                    stored.Read(input.FirstRow + batch.FirstRow, keys);
                    Action<TopHit, int>? name = table.IsReadByLines ? (hit, _) => Name(hit, batch) : null;
                    points.Add(keys, places, index, batch.FirstRow, name);
                }
            }
        );

    public void Name(TopHit[] hits)
    {
        IEnumerable<TopHit> Within(long first, long count) =>
            hits.Where(hit => hit.Row >= first && hit.Row < first + count);
        if (labelColumns is [])
            return;
        Read(
            labelColumns,
            (first, count) => Within(first, count).Any(),
            batch =>
            {
                foreach (TopHit hit in Within(batch.FirstRow, batch.Rows))
                    Name(hit, batch);
            }
        );
    }

    private void Name(TopHit hit, Batch batch) =>
        hit.Name(batch.Columns, placeColumns.Length, (int)(hit.Row - batch.FirstRow));

    private void Read(int[] wanted, Func<long, long, bool>? needed, Action<Batch> use)
    {
        Scratch.ReleaseIdle();
        int Use(Batch batch)
        {
            using (batch)
                use(batch);
            return batch.Rows;
        }

        table.Read(wanted, needed).Then("place", Use).Run("count", _ => { }, rows.Workers);
    }
}
