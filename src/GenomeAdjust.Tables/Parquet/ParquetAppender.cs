using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Adds columns to a Parquet file without decoding it. All bytes before the footer keep their places, so every offset
/// in the file stays true, including those in structures that this program does not know. The new chunks follow, and
/// then a new footer. A row group need not be contiguous: readers find each chunk by its offset, and Spark assigns a
/// group to a task by its start and size, which still point into the file.
/// </summary>
internal sealed class ParquetAppender(
    ParquetTable table,
    IReadOnlyList<AddedColumn> added,
    Sink sink,
    CopySettings settings
)
{
    private readonly List<ChunkWriter[]> chunks = [];

    /// <summary>Copies the old bytes. A caller may do this early, while the new columns are being computed.</summary>
    public static void CopyData(ParquetTable table, Sink sink, CancellationToken cancellation)
    {
        if (sink.Position == 0)
            sink.Copy(table.File, table.DataEnd, cancellation);
    }

    public void Write(Workers workers)
    {
        CopyData(table, sink, workers.Cancellation);
        Flow.From("find pages", Pages())
            .Then("encode", Encode)
            .Run("write", ready => ready.Chunk.Add(ready.Page), workers);
        WriteFooter();
    }

    private IEnumerable<PlannedPage> Pages()
    {
        long groupStart = 0;
        foreach (long rows in table.RowGroups.Select(ParquetTable.RowsOf))
        {
            chunks.Add([.. added.Select(column => new ChunkWriter(column.Column, sink))]);
            foreach ((AddedColumn column, ChunkWriter chunk) in added.Zip(chunks[^1]))
            {
                for (long start = 0; start < rows; start += ParquetTable.BatchRows)
                    yield return new(
                        chunk,
                        column,
                        groupStart + start,
                        (int)Math.Min(ParquetTable.BatchRows, rows - start)
                    );
            }
            groupStart += rows;
        }
    }

    private ReadyPage Encode(PlannedPage planned)
    {
        using var batch = new Batch(planned.FirstRow, planned.Rows);
        if (ReferenceEquals(planned.Column, added[^1]))
            settings.Written(batch.Rows);
        return new ReadyPage(planned.Chunk, PageEncoder.Plain(new PageValues(planned.Column.Make(batch), batch)));
    }

    private void WriteFooter()
    {
        try
        {
            ThriftStruct footer = ThriftStruct.Parse(table.Footer.ToBytes());
            ThriftStruct[] schema =
            [
                .. footer.Structs(FileField.Schema),
                .. added.Select(column => SchemaElements.From(column.Column)),
            ];
            schema[0].SetInt32(SchemaField.Children, table.Columns.Count + added.Count);
            if (footer.Has(FileField.ColumnOrders))
                footer.SetStructs(
                    FileField.ColumnOrders,
                    [.. footer.Structs(FileField.ColumnOrders), .. added.Select(_ => Footers.TypeOrder)]
                );
            footer
                .SetStructs(FileField.Schema, schema)
                .SetInt64(FileField.Rows, table.ExpectedRows)
                .SetStructs(FileField.RowGroups, table.RowGroups.Zip(chunks, Extend))
                .SetStructs(
                    FileField.Metadata,
                    EmbeddedSchemas.Extend(
                        footer.Structs(FileField.Metadata),
                        [.. added.Select(a => a.Column)],
                        settings.Provenance,
                        WarnOfDropped
                    )
                );
            sink.Write(Footers.Tail(footer));
        }
        catch (Exception e) when (ParquetTable.IsDamage(e))
        {
            throw table.Damaged("footer", e);
        }
    }

    private void WarnOfDropped(string key) =>
        settings.Warn(
            new Warning(
                Concern.UnreadableMetadata,
                $"{table.File.Name}: its metadata {Wording.Quote(key)} cannot be read, and is left out of the output. "
                    + "The values are all there, but a reader may not restore an index, categories or time zones."
            )
        );

    /// <summary>
    /// Where a row group has a page index, readers expect one for each of its columns, and fetch all of them in one
    /// read. So the old ones are repeated here, beside those of the new columns.
    /// </summary>
    private ThriftStruct Extend(ThriftStruct group, ChunkWriter[] writers)
    {
        ThriftStruct[] had = [.. group.Structs(GroupField.Columns)];
        ThriftStruct[] described = [.. writers.Select(writer => writer.Describe())];
        if (had.Any(chunk => chunk.Has(ChunkField.OffsetIndex)))
        {
            foreach (ThriftStruct chunk in had)
            {
                Repeat(chunk, ChunkField.ColumnIndex, ChunkField.ColumnIndexLength);
                Repeat(chunk, ChunkField.OffsetIndex, ChunkField.OffsetIndexLength);
            }
            foreach ((ThriftStruct chunk, ChunkWriter writer) in described.Zip(writers))
                WriteIndex(
                    chunk,
                    ChunkField.OffsetIndex,
                    ChunkField.OffsetIndexLength,
                    writer.OffsetIndex().ToBytes().Span
                );
        }
        return Footers.AddChunks(group, had.Select(chunk => chunk.ToBytes()), described);
    }

    private void Repeat(ThriftStruct chunk, int offsetField, int lengthField)
    {
        if (!chunk.Has(offsetField) || !chunk.Has(lengthField))
            return;
        long offset = chunk.Count(offsetField, table.DataEnd, "a page index's offset");
        int length = (int)
            chunk.Count(lengthField, Math.Min(Limits.FooterBytes, table.DataEnd - offset), "a page index's length");
        WriteIndex(chunk, offsetField, lengthField, table.File.Read(offset, length));
    }

    private void WriteIndex(ThriftStruct chunk, int offsetField, int lengthField, ReadOnlySpan<byte> index)
    {
        chunk.SetInt64(offsetField, sink.Position).SetInt32(lengthField, index.Length);
        sink.Write(index);
    }

    private sealed record PlannedPage(ChunkWriter Chunk, AddedColumn Column, long FirstRow, int Rows);

    private sealed record ReadyPage(ChunkWriter Chunk, EncodedPage Page) : IDisposable
    {
        public void Dispose() => Page.Dispose();
    }
}
