using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables;

/// <summary>A table with one more column of text at its end, which is made from another as the rows are read.</summary>
/// <param name="inner">The table without it.</param>
/// <param name="name">That of the new column.</param>
/// <param name="source">The index of the column that it comes from.</param>
/// <param name="derive">Makes the cells. The batch owns them.</param>
internal sealed class DerivedTable(Table inner, string name, int source, DerivedTable.Derive derive) : Table(inner.File)
{
    private readonly Column added = Column.Text(name) with { DecimalComma = inner.Columns[source].DecimalComma };

    public delegate Cells Derive(Table table, Batch batch, Cells source, Column column);

    public override Format Format => inner.Format;

    public override IReadOnlyList<Column> Columns => field ??= [.. inner.Columns, added];

    public override IReadOnlyList<string> Titles => inner.Titles;

    public override string Description => inner.Description;

    public override long ExpectedRows => inner.ExpectedRows;

    public override bool IsOneStream => inner.IsOneStream;

    public override long StreamBytes => inner.StreamBytes;

    public override long CompressedText => inner.CompressedText;

    public override bool IsReadByLines => inner.IsReadByLines;

    public override Table Whole => inner.Whole == inner ? this : Over(inner.Whole);

    public override Table Stored => inner.Stored;

    private int Index => inner.Columns.Count;

    public override Cut? CutAfter(double share) => inner.CutAfter(share);

    public override Table Only(TablePart part) => part.IsWhole ? this : Over(inner.Only(part));

    public override Table Quietly() => Over(inner.Quietly());

    public override int? Find(string sought) => SameName(sought, name) ? Index : inner.Find(sought);

    public override Flow<Batch> Read(IReadOnlyList<int> columns, Func<long, long, bool>? needed = null) =>
        Extended(inner.Read(OfInner(columns), needed), columns);

    public override Flow<Batch> ReadFirst(IReadOnlyList<int> columns) =>
        Extended(inner.ReadFirst(OfInner(columns)), columns);

    public override Flow<Batch> ReadStart(IReadOnlyList<int> columns, int rows) =>
        Extended(inner.ReadStart(OfInner(columns), rows), columns);

    public override Flow<Batch> ReadChosen(IReadOnlyList<int> columns, IRowChoice choice) =>
        Extended(inner.ReadChosen(OfInner(columns), choice), columns);

    public override Batch ReadAside(ByteBuffer rows, IReadOnlyList<int> columns, Func<int, string> locate) =>
        Extended(inner.ReadAside(rows, OfInner(columns), locate), columns);

    protected internal override Batch ReadAgain(Batch batch, int[] rows, IReadOnlyList<int> columns) =>
        Extended(inner.ReadAgain(batch, rows, OfInner(columns)), columns);

    private DerivedTable Over(Table table) => new(table, name, source, derive);

    private List<int> OfInner(IEnumerable<int> columns) =>
        [.. columns.Select(column => column == Index ? source : column).Distinct()];

    private Flow<Batch> Extended(Flow<Batch> batches, IReadOnlyList<int> columns) =>
        batches.Then("derive", batch => Extended(batch, columns));

    private Batch Extended(Batch batch, IReadOnlyList<int> columns)
    {
        Dictionary<int, Cells> read = OfInner(columns).Zip(batch.Columns).ToDictionary();
        batch.Columns.Clear();
        return batch.With(
            columns.Select(column => column == Index ? derive(inner, batch, read[source], added) : read[column])
        );
    }
}
