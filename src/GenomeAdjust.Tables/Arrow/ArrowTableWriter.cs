using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Arrow.FlatBuffers;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>Writes a new Arrow file or stream, with a record batch for each batch.</summary>
/// <param name="messages">Where it goes.</param>
/// <param name="given">Its columns.</param>
/// <param name="level">That of zstd; null for no compression.</param>
/// <param name="provenance">How its new columns were made, or null.</param>
internal sealed class ArrowTableWriter(
    MessageWriter messages,
    IReadOnlyList<Column> given,
    int? level,
    string? provenance
) : TableWriter
{
    private readonly Column[] columns = Named(given.Select(ArrowTypes.Writable));

    public override void Write(Flow<Batch> batches, Workers workers)
    {
        var start = new FlatBuilder();
        messages.WriteSchema(Message.OfSchema(start, MetadataVersion.V5, Schema(start)));
        batches.Then("encode", Encode).Run("write", message => messages.Write(message), workers);
        var end = new FlatBuilder();
        messages.WriteEnd([messages.Note], MetadataVersion.V5, end, Schema(end));
    }

    private Place Schema(FlatBuilder builder) =>
        ArrowSchema.Add(builder, columns, provenance is null ? null : EmbeddedSchemas.Runs(null, provenance));

    private ReadyMessage Encode(Batch read)
    {
        using Batch batch = read;
        return ReadyMessage.OfRecords(new(level is null ? null : BodyCodec.Zstd, level), body =>
        {
            foreach ((Column column, Cells cells) in columns.Zip(batch.Columns))
                body.Add(column, array => array.Add(cells, batch.Locate));
            return body.Head(batch.Rows);
        });
    }
}
