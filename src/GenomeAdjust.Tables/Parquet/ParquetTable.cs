using System.Buffers.Binary;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>A Parquet file. Only the columns that are asked for are ever decoded, so no other can stop a job.</summary>
internal sealed class ParquetTable : Table
{
    public const int BatchRows = 1 << 17;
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
            Footer = ThriftStruct.Parse(file.Read(DataEnd, (int)length));
            if (Footer.Has(FileField.Encryption))
                throw Encrypted();
            schema = SchemaElements.Read(Footer.Structs(FileField.Schema));
            if (!Footer.Has(FileField.RowGroups))
                throw new InvalidDataException("it lists no row groups");
            foreach (ThriftStruct group in RowGroups)
            {
                ExpectedRows += group.Count(GroupField.Rows, 1L << 40, "the number of rows in a row group");
                if (group.Elements(GroupField.Columns).Count() != schema.Chunks)
                    throw new InvalidDataException("a row group does not have the schema's columns");
            }

            // Some early writers left the total at 0.
            if (Footer.Integer(FileField.Rows) is not 0 and var stated && stated != ExpectedRows)
                throw new InvalidDataException($"it states {stated} rows, but its row groups hold {ExpectedRows}");
        }
        catch (Exception e) when (IsDamage(e))
        {
            throw Damaged("footer", e);
        }
    }

    public override Format Format => ParquetFormat.Instance;

    public ThriftStruct Footer { get; }

    /// <summary>Where the footer starts.</summary>
    public long DataEnd { get; }

    public IEnumerable<ThriftStruct> RowGroups => Footer.Structs(FileField.RowGroups);

    public override IReadOnlyList<Column> Columns => schema.Columns;

    public override long ExpectedRows { get; }

    public override string Description =>
        $"Parquet, {Wording.Count(ExpectedRows, "row")} in "
        + $"{Wording.Count(Footer.Elements(FileField.RowGroups).Count(), "row group")}";

    public static bool IsDamage(Exception e) => e is InvalidDataException or EndOfStreamException;

    public Fault Damaged(string place, Exception cause) =>
        File.Bad(place, $"cannot be read as Parquet: {cause.Message.TrimEnd('.')}.", cause);

    /// <summary>
    /// Only the pages' headers are read in order. Each page is read, decompressed and decoded in parallel.
    /// </summary>
    public override Flow<Batch> Read(IReadOnlyList<int> wanted, Func<long, long, bool>? needed = null) =>
        Flow.From("find pages", Plan(wanted, needed, readsAll: false)).Then("decode", Decode);

    public override Flow<Batch> ReadFirst(IReadOnlyList<int> wanted) =>
        Flow.From("find pages", Plan(wanted, needed: null, readsAll: true)).Then("decode", Decode);

    public override Cut? CutAfter(double share)
    {
        long before = 0;
        foreach ((int number, ThriftStruct group) in RowGroups.Index())
        {
            if (before >= share * ExpectedRows && before > 0 && before < ExpectedRows)
                return new Cut(number, 0);
            before += RowsOf(group);
        }
        return null;
    }

    public static long RowsOf(ThriftStruct group) => group.Integer(GroupField.Rows)!.Value;

    private Batch Decode(PlannedBatch planned)
    {
        var batch = new Batch(planned.Group.FirstRow + planned.Start, planned.Rows)
        {
            FileBytes = (long)((double)planned.Rows / ExpectedRows * File.Length),
            Locate = row => $"row {planned.Group.RowsBeforePart + planned.Group.FirstRow + planned.Start + row + 1}",
        };

        // Every loan is taken before any decoding can fail, so that each window gets its rows back.
        Array.ForEach(planned.Windows, window => window.Lend(batch));
        return batch.With(planned.Windows.Select(window => window.Cells(planned.Start, planned.Rows)));
    }

    /// <summary>The row groups of the part that hold rows which matter.</summary>
    private IEnumerable<PlacedGroup> Groups(Func<long, long, bool>? needed)
    {
        int skipped = (int)(Part.Start?.Position ?? 0);
        long rowsBefore = RowGroups.Take(skipped).Sum(RowsOf);
        long firstRow = 0;
        foreach ((int index, ThriftStruct group) in RowGroups.Index().Take(skipped..((int?)Part.End?.Position ?? ^0)))
        {
            long rows = RowsOf(group);
            if (rows > 0 && needed?.Invoke(firstRow, rows) != false)
                yield return new(index + 1, [.. group.Elements(GroupField.Columns)], rowsBefore, firstRow, rows);
            firstRow += rows;
        }
    }

    private IEnumerable<PlannedBatch> Plan(IReadOnlyList<int> wanted, Func<long, long, bool>? needed, bool readsAll)
    {
        int batchRows = wanted.Count <= 4 ? BatchRows : Math.Max(256, 2 * BatchRows / wanted.Count);
        ColumnChunk[] ChunksOf(PlacedGroup group) =>
            [
                .. wanted.Select(c => new ColumnChunk(
                    this,
                    Columns[c],
                    group.Chunks[schema.FirstChunks[c]],
                    group.Rows,
                    $"row group {group.Number}"
                )),
            ];
        foreach (
            PlacedGroup group in File.Expecting(
                Groups(needed),
                group => ChunksOf(group).Select(chunk => chunk.StatedBytes),
                readsAll
            )
        )
        {
            Queue<PageWindow>[] windows =
            [
                .. ChunksOf(group)
                    .Select(chunk => new Queue<PageWindow>(
                        chunk.Windows(Math.Min(BatchRows, 8 * batchRows), settings)
                    )),
            ];
            foreach (PlannedBatch batch in Batches(windows, group, batchRows))
            {
                if (needed?.Invoke(group.FirstRow + batch.Start, batch.Rows) == false)
                    Array.ForEach(batch.Windows, window => window.Return(batch.Rows));
                else
                    yield return batch;
            }
        }
    }

    /// <summary>The batches of a row group. A batch ends wherever any column's window does.</summary>
    private static IEnumerable<PlannedBatch> Batches(Queue<PageWindow>[] windows, PlacedGroup group, int batchRows)
    {
        long end = 0;
        try
        {
            while (end < group.Rows)
            {
                long start = end;
                end = windows.Select(queue => queue.Peek().EndRow).Append(group.Rows).Append(start + batchRows).Min();
                int count = (int)(end - start);
                PageWindow[] sources =
                [
                    .. windows.Select(queue => queue.Peek().EndRow == end ? queue.Dequeue() : queue.Peek()),
                ];
                yield return new PlannedBatch(sources, group, start, count);
            }
        }
        finally
        {
            foreach (PageWindow window in windows.SelectMany(queue => queue))
                window.Abandon(end);
        }
    }

    private Fault Encrypted() =>
        File.Bad("", "it is an encrypted Parquet file. Decrypt it with the program that holds its keys.");

    /// <summary>A row group, counted from 1 in the file. Its first row is counted within the part.</summary>
    private sealed record PlacedGroup(
        int Number,
        ReadOnlyMemory<byte>[] Chunks,
        long RowsBeforePart,
        long FirstRow,
        long Rows
    );

    /// <summary>Rows of a row group, with the window of pages that holds them in each column.</summary>
    private sealed record PlannedBatch(PageWindow[] Windows, PlacedGroup Group, long Start, int Rows);
}
