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
    private const int GroupRows = 1 << 18;
    private const int GroupBytes = 16 << 20;
    private readonly Sink sink;
    private readonly Column[] columns;
    private readonly string? provenance;
    private readonly List<EncodedBatch> waiting = [];
    private readonly List<ReadOnlyMemory<byte>> rowGroups = [];
    private long rows;
    private long waitingRows;
    private long waitingBytes;

    public ParquetTableWriter(Sink sink, IReadOnlyList<Column> columns, string? provenance)
    {
        static string Name(Column column, int index) =>
            column.Name.Length > 0 ? column.Name
            : index == 0 ? "row_name"
            : $"column_{index + 1}";
        this.sink = sink;
        this.provenance = provenance;
        this.columns = Distinct(
            columns.Select((column, index) => Writable(column) with { Name = Name(column, index) })
        );
        sink.Write("PAR1"u8);
    }

    public override void Write(Flow<Batch> batches, Workers workers)
    {
        try
        {
            batches.Then("encode", Encode).Run("write", Add, workers);
            Finish();
        }
        finally
        {
            waiting.ForEach(batch => batch.Dispose());
        }
    }

    private EncodedBatch Encode(Batch rows)
    {
        using Batch batch = rows;
        EncodedPage Page(Cells cells, Column column) =>
            PageEncoder.Encode(column.Width == cells.Column.Width ? cells : Widen(batch, cells, column), Codec.Snappy);
        return new EncodedBatch(batch.Rows == 0 ? [] : [.. batch.Columns.Zip(columns, Page)]);
    }

    private void Add(EncodedBatch batch)
    {
        if (batch.Pages is not [var first, ..])
            return;
        waiting.Add(batch);
        waitingRows += first.Rows;
        waitingBytes += batch.Pages.Sum(page => page.File.Count + 4096L);
        if (waitingRows >= GroupRows || waitingBytes >= GroupBytes)
            WriteRowGroup();
    }

    private void Finish()
    {
        if (waitingRows > 0)
            WriteRowGroup();
        ThriftStruct footer = Footers
            .File([.. columns.Select(SchemaElements.From)], rowGroups.Select(ThriftStruct.Parse), rows)
            .SetText(FileField.CreatedBy, $"genomeadjust version {Product.Version}")
            .SetStructs(FileField.ColumnOrders, columns.Select(_ => Footers.TypeOrder));
        if (provenance is not null)
            footer.SetStructs(FileField.Metadata, EmbeddedSchemas.Extend([], [], provenance, dropped: _ => { }));
        sink.Write(Footers.Tail(footer));
    }

    /// <summary>
    /// Parquet.Net writes no bytes of a fixed length. They become bytes of any length, or else their text.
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

    private void WriteRowGroup()
    {
        ThriftStruct[] chunks =
        [
            .. columns.Select(
                (column, c) =>
                {
                    var chunk = new ChunkWriter(column, Codec.Snappy, sink);
                    foreach (EncodedBatch batch in waiting)
                        chunk.Add(batch.Pages[c]);
                    return chunk.Describe();
                }
            ),
        ];
        rowGroups.Add(Footers.RowGroup(chunks, waitingRows).ToBytes());
        rows = rows + waitingRows;
        waitingRows = 0;
        waitingBytes = 0;
        waiting.Clear();
    }

    /// <summary>A page for each column, or none where there were no rows.</summary>
    private sealed record EncodedBatch(EncodedPage[] Pages) : IDisposable
    {
        public void Dispose() => Array.ForEach(Pages, page => page.File.Dispose());
    }
}
