using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Tables.Arrow.FlatBuffers;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>
/// Adds columns to an Arrow file or stream without decoding it. Each record batch keeps its body, and the new buffers
/// follow that, compressed as it is. Dictionaries are copied whole.
/// </summary>
/// <param name="table">The input.</param>
/// <param name="list">Its messages.</param>
/// <param name="isFile">Whether the output is a file, and not a stream.</param>
/// <param name="level">Where this is given, every buffer of the batches is compressed anew, with zstd.</param>
internal sealed class ArrowAppender(ArrowTable table, MessageList list, bool isFile, int? level)
{
    public Appender Appender =>
        new(WriteRows) { LeastBytes = level is null ? table.File.Length : 0, WriteEnd = WriteEnd };

    private byte[] WriteRows(IReadOnlyList<AddedColumn> added, Sink sink, CopySettings settings, Workers workers)
    {
        var messages = new MessageWriter(sink, isFile);
        if (table.Part.Start is null)
        {
            var builder = new FlatBuilder(list.Schema.Bytes);
            Place schema = Schema(builder, [.. added.Select(column => column.Column)], settings);
            messages.WriteSchema(Message.OfSchema(builder, list.Version, schema));
        }
        Flow.From("find batches", MessagesOfPart())
            .Then("encode", next =>
                table.Guarded("", () =>
                    next.Batch is null ? Copied(next.Block) : Extended(next.Block, next.Batch, added, settings)
                )
            )
            .Run("write", message => messages.Write(message, table.File, workers.Cancellation), workers);
        return messages.Note;
    }

    private void WriteEnd(byte[][] notes, Column[] added, Sink sink, CopySettings settings, Workers workers)
    {
        var builder = new FlatBuilder(list.Schema.Bytes);
        Place schema = Schema(builder, added, settings);
        Place? metadata = table.Guarded("", () => list.Footer?.Target(OfFooter.Metadata)) is { } old
            ? builder.Old(old)
            : null;
        new MessageWriter(sink, isFile).WriteEnd(notes, list.Version, builder, schema, metadata);
    }

    private Place Schema(FlatBuilder builder, Column[] added, CopySettings settings) =>
        table.Guarded("", () =>
            ArrowSchema.Extend(
                builder,
                list.Schema,
                added,
                EmbeddedSchemas.InStep(added, key => settings.Warn(EmbeddedSchemas.Dropped(table, key))),
                EmbeddedSchemas.Runs(
                    ArrowSchema.Metadata(list.Schema, EmbeddedSchemas.ProvenanceKey),
                    settings.Provenance
                )
            )
        );

    /// <summary>A dictionary goes with the part of the batch that follows it.</summary>
    private IEnumerable<(Block Block, StoredBatch? Batch)> MessagesOfPart()
    {
        (int next, Range own) = (0, table.BatchesOfPart);
        foreach ((MessageKind kind, Block block) in list.All)
        {
            if (next >= own.Start.Value && (next < own.End.Value || table.Part.End is null))
                yield return (block, kind == MessageKind.Records ? table.Content.Batches[next] : null);
            next += kind == MessageKind.Records ? 1 : 0;
        }
    }

    private ReadyMessage Copied(Block block)
    {
        // The metadata is framed anew, since an old file has no markers.
        using SourceReader file = table.File.Open();
        byte[] metadata = Message.Read(file, block.Offset, block.End)!.Metadata.Bytes;
        byte[] head = Message.Framed([.. metadata, .. new byte[-metadata.Length & 7]]);
        return new(MessageKind.Dictionary, head, new(block.BodyStart, block.BodyLength), null);
    }

    private ReadyMessage Extended(
        Block block,
        StoredBatch batch,
        IReadOnlyList<AddedColumn> added,
        CopySettings settings
    )
    {
        using SourceReader file = table.File.Open();
        Message old = Message.Read(file, block.Offset, block.End)!;
        var layout = BatchLayout.Of(old);
        Reserve(batch.Rows * sizeof(double) * (added.Count + 1) + (level is null ? 0 : block.BodyLength));
        return ReadyMessage.OfRecords(new(level is null ? layout.Codec : BodyCodec.Zstd, level), body =>
        {
            body.Nodes.AddRange(layout.Nodes);
            if (level is null)
                body.Keep(block, layout);
            for (int buffer = 0; level is not null && buffer < layout.Buffers.Length; buffer++)
                Recompress(file, layout, buffer, body);
            foreach (AddedColumn column in added)
                body.Add(column.Column, array => Gather(column, batch, array));
            settings.Written(batch.Rows);
            return body.Head(batch.Rows, old);
        });
    }

    private void Recompress(SourceReader file, BatchLayout layout, int buffer, BodyBuilder body)
    {
        using var stored = new BatchBody(layout, table.Reserve);
        using Scratch<byte> bytes = Scratch.Of<byte>((int)stored.LengthOf(file, buffer));
        stored.Read(file, buffer, 0, bytes.Span);
        body.Add(bytes.Span);
    }

    private void Gather(AddedColumn column, StoredBatch stored, ArrayEncoder array)
    {
        for (long row = stored.FirstRow; row < stored.EndRow; row += Batch.MostRows)
        {
            using var batch = new Batch(row - table.RowsBefore, (int)Math.Min(Batch.MostRows, stored.EndRow - row));
            array.Add(column.Make(batch), batch.Locate);
        }
    }

    /// <summary>
    /// The head of a message states the size of its body, so the new buffers of a batch are held whole.
    /// </summary>
    private void Reserve(long bytes)
    {
        if (bytes > Array.MaxLength)
            throw table.File.Bad(
                "",
                "a record batch is too large to be written with more columns. Write it in smaller batches, or "
                    + "write a .parquet output."
            );
        table.Reserve(bytes);
    }
}
