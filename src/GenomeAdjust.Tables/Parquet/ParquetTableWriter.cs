using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Writes a new Parquet file. Each batch gives a page to every column, and pages gather into row groups.
/// </summary>
internal sealed class ParquetTableWriter : TableWriter
{
    private readonly Sink sink;
    private readonly Column[] columns;
    private readonly string? provenance;
    private readonly List<EncodedBatch> waiting = [];
    private readonly List<ReadOnlyMemory<byte>> rowGroups = [];
    private long rows;

    public ParquetTableWriter(Sink sink, IReadOnlyList<Column> columns, string? provenance)
    {
        this.sink = sink;
        this.provenance = provenance;
        this.columns = Named(columns.Select(Writable));
        sink.Write("PAR1"u8);
    }

    public override void Write(Flow<Batch> batches, Workers workers)
    {
        try
        {
            batches
                .Then("find repeats", Draft)
                .Regroup("group rows", () => new RowGrouper(columns))
                .Then("encode", Encode)
                .Run("write", Add, workers);
            Finish();
        }
        finally
        {
            waiting.ForEach(batch => batch.Dispose());
        }
    }

    private static EncodedBatch Encode(DraftBatch drafts)
    {
        using Batch batch = drafts.Batch;
        return new EncodedBatch([.. drafts.Pages.Select(page => page.Encode())], drafts.Dictionaries);
    }

    private DraftBatch Draft(Batch batch)
    {
        PageDraft Page(Cells cells, Column column) =>
            new(column.Width == cells.Column.Width ? cells : Widen(batch, cells, column), batch);
        return new DraftBatch(batch, [.. batch.Columns.Zip(columns, Page)]);
    }

    private void Add(EncodedBatch batch)
    {
        waiting.Add(batch);
        if (batch.Dictionaries is { } dictionaries)
            WriteRowGroup(dictionaries);
    }

    private void Finish()
    {
        ThriftStruct footer = Footers
            .File([.. columns.Select(SchemaElements.From)], rowGroups.Select(ThriftStruct.Parse), rows)
            .SetText(FileField.CreatedBy, $"genomeadjust version {Product.Version}")
            .SetStructs(FileField.ColumnOrders, columns.Select(_ => Footers.TypeOrder));
        if (provenance is not null)
            footer.SetStructs(FileField.Metadata, FooterMetadata.Extend([], [], provenance, dropped: _ => { }));
        Footers.Write(footer, sink);
    }

    /// <summary>
    /// Bytes of a fixed length become bytes of any length, or else their text.
    /// </summary>
    private static Column Writable(Column column) =>
        SchemaElements.TypeOf(column) != PhysicalType.FixedLengthByteArray
            ? column
            : column.Kind switch
            {
                Kind.Decimal => column with { Width = 0 },
                Kind.Binary => new Column(column.Name, Kind.Binary),
                _ => Column.Text(column.Name),
            };

    private static Cells Widen(Batch batch, Cells cells, Column column)
    {
        CellBuilder builder = batch.Build(column);
        using var buffer = new ByteBuffer();
        CellSpan span = cells.Span;
        for (int row = 0; row < cells.Count; row++)
        {
            if (span.IsNull(row))
                builder.AddNull();
            else
                builder.Add(column.Kind == Kind.Text ? CellText.Of(cells.Column, span[row], buffer) : span[row]);
        }
        return builder.Cells;
    }

    private void WriteRowGroup(EncodedPage?[] dictionaries)
    {
        EncodedPage[][] batches = [.. waiting.Select(batch => batch.Pages).Where(pages => pages is not [])];
        ThriftStruct WriteChunk(Column column, int c)
        {
            var chunk = new WrittenChunk(
                column,
                sink.Position,
                [.. batches.Select(pages => pages[c].Facts)],
                dictionaries[c]?.Facts ?? default
            );
            if (dictionaries[c] is { } dictionary)
                sink.Write(dictionary.Bytes);
            foreach (EncodedPage[] pages in batches)
                sink.Write(pages[c].Bytes);
            return chunk.Describe();
        }

        long groupRows = batches.Sum(pages => pages[0].Facts.Rows);
        rowGroups.Add(Footers.RowGroup([.. columns.Select(WriteChunk)], groupRows).ToBytes());
        rows += groupRows;
        waiting.Clear();
    }

    /// <summary>A page for each column, or none; and the dictionaries, where a row group ends.</summary>
    private sealed record EncodedBatch(EncodedPage[] Pages, EncodedPage?[]? Dictionaries) : IDisposable
    {
        public void Dispose() => Array.ForEach([.. Pages, .. Dictionaries ?? []], page => page?.Dispose());
    }
}
