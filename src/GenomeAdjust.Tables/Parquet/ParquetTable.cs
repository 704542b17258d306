using System.Buffers.Binary;
using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <summary>A Parquet file. Only the columns that are asked for are ever decoded, so no other can stop a job.</summary>
internal sealed class ParquetTable : Table
{
    public const int BatchRows = 1 << 17;
    private readonly List<Column> columns;
    private readonly List<int> firstChunks;
    private readonly ReadSettings settings;

    public ParquetTable(InputFile file, ReadSettings settings)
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
            (columns, firstChunks, int chunks) = SchemaElements.Read(Footer.Structs(FileField.Schema));
            if (!Footer.Has(FileField.RowGroups))
                throw new InvalidDataException("it lists no row groups");
            foreach (ThriftStruct group in RowGroups)
            {
                ExpectedRows += group.Count(GroupField.Rows, 1L << 40, "the number of rows in a row group");
                if (group.Elements(GroupField.Columns).Count() != chunks)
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

    public ThriftStruct Footer { get; }

    /// <summary>Where the footer starts.</summary>
    public long DataEnd { get; }

    public IEnumerable<ThriftStruct> RowGroups => Footer.Structs(FileField.RowGroups);

    public override IReadOnlyList<Column> Columns => columns;

    public override long ExpectedRows { get; }

    public override string Description =>
        $"Parquet, {Wording.Count(ExpectedRows, "row")} in "
        + $"{Wording.Count(Footer.Elements(FileField.RowGroups).Count(), "row group")}";

    public static bool IsDamage(Exception e) => e is InvalidDataException or EndOfStreamException;

    public JobException Damaged(string place, Exception cause) =>
        File.Bad(place, $"cannot be read as Parquet: {cause.Message.TrimEnd('.')}.", cause);

    public override IEnumerable<Func<Batch>> Read(IReadOnlyList<int> wanted, Func<long, long, bool>? needed = null)
    {
        long firstRow = 0;
        int number = 0;
        int batchRows = wanted.Count <= 4 ? BatchRows : Math.Max(256, 2 * BatchRows / wanted.Count);
        foreach (ThriftStruct group in RowGroups)
        {
            long rows = group.Integer(GroupField.Rows)!.Value;
            string place = $"row group {++number}";
            long groupStart = firstRow;
            firstRow += rows;
            if (rows == 0 || needed?.Invoke(groupStart, rows) == false)
                continue;
            ReadOnlyMemory<byte>[] chunks = [.. group.Elements(GroupField.Columns)];
            Queue<PageWindow>[] windows =
            [
                .. wanted.Select(c => new Queue<PageWindow>(
                    new ColumnChunk(this, columns[c], chunks[firstChunks[c]], rows, place).Windows(
                        Math.Min(BatchRows, 8 * batchRows),
                        settings
                    )
                )),
            ];
            foreach (Func<Batch> load in Batches(windows, groupStart, rows, batchRows))
                yield return load;
        }
    }

    /// <summary>The batches of a row group. A batch ends wherever any column's window does.</summary>
    private IEnumerable<Func<Batch>> Batches(Queue<PageWindow>[] windows, long groupStart, long rows, int batchRows)
    {
        long end = 0;
        try
        {
            while (end < rows)
            {
                long start = end;
                end = windows.Select(queue => queue.Peek().EndRow).Append(rows).Append(start + batchRows).Min();
                int count = (int)(end - start);
                PageWindow[] sources =
                [
                    .. windows.Select(queue => queue.Peek().EndRow == end ? queue.Dequeue() : queue.Peek()),
                ];
                yield return () =>
                {
                    var batch = new Batch(groupStart + start, count)
                    {
                        FileBytes = (long)((double)count / ExpectedRows * File.Length),
                    };
                    batch.Columns.AddRange(sources.Select(window => window.Lend(batch, start)));
                    return batch;
                };
            }
        }
        finally
        {
            foreach (PageWindow window in windows.SelectMany(queue => queue))
                window.Abandon(end);
        }
    }

    private JobException Encrypted() =>
        File.Bad("", "it is an encrypted Parquet file. Decrypt it with the program that holds its keys.");
}
