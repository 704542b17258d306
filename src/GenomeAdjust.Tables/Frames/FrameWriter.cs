using System.Text.Json.Nodes;
using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Frames;

/// <summary>
/// Sends a table to the caller. The columns that come from one of its frames are only named, since the caller takes
/// those from the frame itself, with their own types and its index.
/// </summary>
internal sealed class FrameWriter(FrameSink sink, IReadOnlyList<Column> given) : TableWriter
{
    private readonly Column[] columns = Distinct(
        given.Where(IsSent).Select(column => column.Name == "" ? column with { Name = "row_name" } : column)
    );

    /// <summary>Sends just the new columns of a frame, as they are made.</summary>
    public static byte[] Append(
        FrameTable table,
        IReadOnlyList<AddedColumn> added,
        FrameSink sink,
        CopySettings settings,
        Workers workers
    )
    {
        Column[] columns = [.. added.Select(column => column.Column)];
        new FrameWriter(sink, [.. table.Columns, .. columns]).Announce(
            table.ExpectedRows,
            [.. columns.Select(ReturnedCells.TypeOf)]
        );
        ReturnedCells Encode((long First, int Count, int Column) next)
        {
            using var batch = new Batch(next.First, next.Count);
            if (next.Column == 0)
                settings.Written(next.Count);
            return ReturnedCells.Of(
                next.Column,
                added[next.Column].Make(batch),
                ReturnedCells.TypeOf(columns[next.Column])
            );
        }

        if (added is [])
            settings.Written(table.ExpectedRows);
        Flow.From(
                "list",
                from rows in table.Stretches(Batch.MostRows)
                from column in Enumerable.Range(0, added.Count)
                select (rows.First, rows.Count, column)
            )
            .Then("encode", Encode)
            .Run("send", cells => cells.Send(sink.Link), workers);
        return [];
    }

    /// <summary>
    /// The caller is told the size and the types first, so all rows are held until the last is known.
    /// </summary>
    public override void Write(Flow<Batch> batches, Workers workers)
    {
        using var held = new Batch(0, 0);
        List<Cells[]> kept = [];
        long rows = 0;
        Cells Copy(Cells cells)
        {
            CellBuilder copy = held.Own(new CellBuilder(cells.Column, cells.Count));
            copy.AddRange(cells);
            return copy.Cells;
        }
        void Keep(Batch read)
        {
            using Batch batch = read;
            kept.Add([.. batch.Columns.Where((_, index) => IsSent(given[index])).Select(Copy)]);
            rows += batch.Rows;
        }

        batches.Run("keep", Keep, workers);
        string[] types =
        [
            .. columns
                .Select(ReturnedCells.TypeOf)
                .Select(
                    (type, index) =>
                        type == "integer" && !kept.All(batch => ReturnedCells.FitsDoubles(batch[index])) ? "text" : type
                ),
        ];
        Announce(rows, types);
        foreach ((int index, Cells cells) in kept.SelectMany(batch => batch.Index()))
            ReturnedCells.Of(index, cells, types[index]).Send(sink.Link);
    }

    private static bool IsSent(Column column) => column.Origin is not { IsKey: false };

    private void Announce(long rows, string[] types)
    {
        Column[] carried = [.. given.Where(column => !IsSent(column))];
        JsonNode Sent(Column column, string type) =>
            new JsonObject
            {
                ["name"] = column.Name,
                ["type"] = column.IsRowNumber ? "rows" : type,
                ["like"] = column.Origin?.Column,
            };
        JsonNode Renamed(Column column) =>
            new JsonObject { ["column"] = column.Origin!.Column, ["name"] = column.Name };
        var table = new JsonObject
        {
            ["name"] = sink.Key,
            ["rows"] = rows,
            ["frame"] = carried.FirstOrDefault()?.Origin!.Frame,
            ["renamed"] = new JsonArray([
                .. carried.Where(column => column.Name != sink.Frames.NameOf(column.Origin!)).Select(Renamed),
            ]),
            ["columns"] = new JsonArray([.. columns.Zip(types, Sent)]),
        };
        sink.Link.Send(Note.Table, table);
    }
}
