using System.Runtime.InteropServices;
using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>Ends a file to which a <see cref="ParquetAppender"/> has added chunks.</summary>
internal sealed class ExtendedFooter(ParquetTable table, Column[] added, CopySettings settings)
{
    /// <param name="notes">What <see cref="ParquetAppender.WriteChunks"/> returned for each part, in order.</param>
    /// <param name="sink">It stands after the last new chunk.</param>
    /// <param name="workers">They describe the row groups.</param>
    public void Write(IEnumerable<byte[]> notes, Sink sink, Workers workers)
    {
        try
        {
            ThriftStruct footer = table.Footer.Fields.Copy();
            ThriftStruct[] schema = [.. footer.Structs(FileField.Schema), .. added.Select(SchemaElements.From)];
            schema[0].SetInt32(SchemaField.Children, table.Columns.Count + added.Length);
            if (footer.Has(FileField.ColumnOrders))
                footer.SetStructs(
                    FileField.ColumnOrders,
                    [.. footer.Structs(FileField.ColumnOrders), .. added.Select(_ => Footers.TypeOrder)]
                );
            footer
                .SetStructs(FileField.Schema, schema)
                .SetInt64(FileField.Rows, table.ExpectedRows)
                .SetList(FileField.RowGroups, ThriftType.Struct, RowGroups(Chunks(notes), sink, workers))
                .SetStructs(
                    FileField.Metadata,
                    FooterMetadata.Extend(footer.Structs(FileField.Metadata), added, settings.Provenance, WarnOfDropped)
                );
            Footers.Write(footer, sink);
        }
        catch (Exception e) when (ParquetTable.IsDamage(e))
        {
            throw table.Damaged("footer", e);
        }
    }

    private static bool HasPageIndex(RowGroup group) =>
        Array.Exists(group.Chunks, chunk => ThriftStruct.Parse(chunk).Has(ChunkField.OffsetIndex));

    /// <summary>The new chunks of each row group. They follow the old bytes without a gap.</summary>
    private WrittenChunk[][] Chunks(IEnumerable<byte[]> notes)
    {
        PageFacts[] pages = [.. notes.SelectMany(note => MemoryMarshal.Cast<byte, PageFacts>(note).ToArray())];
        long offset = table.DataEnd;
        int next = 0;
        WrittenChunk Chunk(RowGroup group, Column column)
        {
            int count = (int)((group.Rows + Batch.MostRows - 1) / Batch.MostRows);
            var chunk = new WrittenChunk(column, offset, pages[next..(next += count)]);
            offset += chunk.Size;
            return chunk;
        }

        return [.. table.Footer.RowGroups.Select(group => Array.ConvertAll(added, column => Chunk(group, column)))];
    }

    private ReadOnlyMemory<byte>[] RowGroups(WrittenChunk[][] chunks, Sink sink, Workers workers)
    {
        const int GroupsAtOnce = 64;
        IReadOnlyList<RowGroup> groups = table.Footer.RowGroups;
        var extended = new ReadOnlyMemory<byte>[groups.Count];
        int[][] turns = [.. Enumerable.Range(0, groups.Count).Chunk(GroupsAtOnce)];
        workers.Run(turns.Length, turn =>
        {
            foreach (int g in turns[turn].Where(g => !HasPageIndex(groups[g])))
                extended[g] = Footers
                    .AddChunks(groups[g].Fields(), groups[g].Chunks, [.. chunks[g].Select(chunk => chunk.Describe())])
                    .ToBytes();
        });

        // The indexes take their places in the file in order.
        using SourceReader file = table.File.Open();
        using var indexes = new ByteBuffer();
        for (int g = 0; g < groups.Count; g++)
        {
            if (extended[g].IsEmpty)
                extended[g] = WithIndexes(groups[g], chunks[g], file, indexes, sink.Position).ToBytes();
            if (indexes.Count < 1 << 20 && g < groups.Count - 1)
                continue;
            sink.Write(indexes.Written);
            indexes.Count = 0;
        }
        return extended;
    }

    /// <summary>
    /// Where a row group has a page index, readers expect one for each of its columns, and fetch all of them in one
    /// read. So the old ones are repeated, beside those of the new columns.
    /// </summary>
    private ThriftStruct WithIndexes(
        RowGroup group,
        WrittenChunk[] chunks,
        SourceReader file,
        ByteBuffer indexes,
        long start
    )
    {
        Span<byte> Place(ThriftStruct chunk, int offsetField, int lengthField, int length)
        {
            chunk.SetInt64(offsetField, start + indexes.Count).SetInt32(lengthField, length);
            Span<byte> room = indexes.GetSpan(length)[..length];
            indexes.Advance(length);
            return room;
        }

        void Repeat(ThriftStruct chunk, int offsetField, int lengthField)
        {
            if (!chunk.Has(offsetField) || !chunk.Has(lengthField))
                return;
            long offset = chunk.Count(offsetField, table.DataEnd, "a page index's offset");
            int length = (int)
                chunk.Count(lengthField, Math.Min(Limits.FooterBytes, table.DataEnd - offset), "a page index's length");
            file.Read(offset, Place(chunk, offsetField, lengthField, length));
        }

        ThriftStruct[] had = Array.ConvertAll(group.Chunks, ThriftStruct.Parse);
        foreach (ThriftStruct chunk in had)
        {
            Repeat(chunk, ChunkField.ColumnIndex, ChunkField.ColumnIndexLength);
            Repeat(chunk, ChunkField.OffsetIndex, ChunkField.OffsetIndexLength);
        }
        ThriftStruct[] described = Array.ConvertAll(chunks, chunk => chunk.Describe());
        foreach ((ThriftStruct description, WrittenChunk chunk) in described.Zip(chunks))
        {
            ReadOnlySpan<byte> index = chunk.OffsetIndex().ToBytes().Span;
            index.CopyTo(Place(description, ChunkField.OffsetIndex, ChunkField.OffsetIndexLength, index.Length));
        }
        return Footers.AddChunks(group.Fields(), had.Select(chunk => chunk.ToBytes()), described);
    }

    private void WarnOfDropped(string key) => settings.Warn(EmbeddedSchemas.Dropped(table, key));
}
