using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>
/// Writes a new Parquet file. Each batch gives a page to every column, and pages gather into row groups.
/// </summary>
internal sealed class ParquetTableWriter : TableWriter
{
    private const int GroupRows = 1 << 18;
    private const int GroupBytes = 16 << 20;
    private readonly OutputSink sink;
    private readonly Column[] columns;
    private readonly string? provenance;
    private readonly List<EncodedPage[]> waiting = [];
    private readonly List<ReadOnlyMemory<byte>> rowGroups = [];
    private long rows;
    private long waitingRows;
    private long waitingBytes;

    public ParquetTableWriter(OutputSink sink, IReadOnlyList<Column> columns, string? provenance)
    {
        static string Name(Column column, int index) =>
            column.Name.Length > 0 ? column.Name
            : index == 0 ? "row_name"
            : $"column_{index + 1}";
        (this.sink, this.provenance) = (sink, provenance);
        this.columns = Distinct(
            columns.Select((column, index) => Writable(column) with { Name = Name(column, index) })
        );
        sink.Write("PAR1"u8);
    }

    public override Action Encode(Batch batch)
    {
        if (batch.Rows == 0)
            return () => { };
        EncodedPage[] pages =
        [
            .. batch.Columns.Zip(
                columns,
                (cells, column) =>
                    PageEncoder.Encode(
                        column.Width == cells.Column.Width ? cells : Widen(batch, cells, column),
                        Codec.Snappy
                    )
            ),
        ];
        return () =>
        {
            waiting.Add(pages);
            waitingRows = waitingRows + batch.Rows;
            waitingBytes = waitingBytes + pages.Sum(page => page.File.Count + 4096L);
            if (waitingRows >= GroupRows || waitingBytes >= GroupBytes)
                WriteRowGroup();
        };
    }

    public override void Finish()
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
                    foreach (EncodedPage[] pages in waiting)
                        chunk.Add(pages[c]);
                    return chunk.Describe();
                }
            ),
        ];
        rowGroups.Add(Footers.RowGroup(chunks, waitingRows).ToBytes());
        (rows, waitingRows, waitingBytes) = (rows + waitingRows, 0, 0);
        waiting.Clear();
    }
}
