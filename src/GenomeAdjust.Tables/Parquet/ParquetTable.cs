using System.Buffers.Binary;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>A Parquet file. Only the columns that are asked for are ever decoded, so no other can stop a job.</summary>
internal sealed class ParquetTable : Table
{
    private readonly Schema schema;
    private readonly ReadSettings settings;

    public ParquetTable(Source file, ReadSettings settings)
        : base(file)
    {
        this.settings = settings;
        byte[] tail = file.Read(Math.Max(0, file.Length - 8), 8);
        if (tail.AsSpan().EndsWith("PARE"u8))
            throw Encrypted();
        if (file.Length < 12 || !tail.AsSpan().EndsWith("PAR1"u8))
            throw file.Bad(
                $"byte {file.Length}",
                "the Parquet file ends before its footer. It is cut short, or still being written."
            );
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(tail);
        if (length > Limits.FooterBytes)
            throw file.Bad("footer", $"it claims {length} bytes, and the limit is {Wording.Size(Limits.FooterBytes)}.");
        if (length > file.Length - 12)
            throw file.Bad("footer", $"it claims {length} bytes, more than the file has. The file is damaged.");
        settings.Reserve(5L * length, $"the footer of {file.Name}");
        DataEnd = file.Length - 8 - length;

        try
        {
            Footer = new ParquetFooter(file.Read(DataEnd, (int)length));
            if (Footer.Fields.Has(FileField.Encryption))
                throw Encrypted();
            schema = SchemaElements.Read(Footer.Fields.Structs(FileField.Schema));
            Footer.Check(schema);
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw Damaged("footer", e);
        }
    }

    public override Format Format => ParquetFormat.Instance;

    public ParquetFooter Footer { get; }

    /// <summary>Where the footer starts.</summary>
    public long DataEnd { get; }

    /// <summary>Those of the part that is read.</summary>
    public IEnumerable<RowGroup> RowGroups =>
        Footer.RowGroups.Take((int)(Part.Start?.Position ?? 0)..((int?)Part.End?.Position ?? ^0));

    /// <summary>The rows of the file before that part.</summary>
    public long RowsBefore => RowGroups.FirstOrDefault()?.FirstRow ?? 0;

    public override IReadOnlyList<Column> Columns => schema.Columns;

    public override long ExpectedRows => Footer.Rows;

    public override string Description =>
        $"Parquet, {Wording.Count(ExpectedRows, "row")} in {Wording.Count(Footer.RowGroups.Count, "row group")}";

    public static bool IsDamage(Exception e) => e is InvalidDataException or EndOfStreamException;

    public Fault Damaged(string place, Exception cause) =>
        File.Bad(place, $"cannot be read as Parquet: {cause.Message.TrimEnd('.')}.", cause);

    public override Flow<Batch> Read(IReadOnlyList<int> wanted, Func<long, long, bool>? needed = null) =>
        new ParquetPass(this, wanted, settings) { Needed = needed }.Batches();

    public override Flow<Batch> ReadFirst(IReadOnlyList<int> wanted) =>
        new ParquetPass(this, wanted, settings) { ReadsAll = true }.Batches();

    public override Flow<Batch> ReadChosen(IReadOnlyList<int> wanted, IRowChoice choice) =>
        new ParquetPass(this, wanted, settings) { Needed = choice.AnyIn, Choice = choice }.Batches();

    public override Cut? CutAfter(double share) =>
        Footer.RowGroups.FirstOrDefault(group =>
            group.FirstRow >= share * ExpectedRows && group.FirstRow > 0 && group.FirstRow < ExpectedRows
        )
            is { } next
            ? new Cut(next.Number - 1, 0)
            : null;

    public ColumnChunk Chunk(RowGroup group, int column) =>
        new(this, Columns[column], group.Chunks[schema.FirstChunks[column]], group);

    private Fault Encrypted() =>
        File.Bad("", "it is an encrypted Parquet file. Decrypt it with the program that holds its keys.");
}
