using GenomeAdjust.Tables.Parquet.Thrift;

namespace GenomeAdjust.Tables.Parquet;

/// <param name="Number">Counted from 1 in the file.</param>
/// <param name="FirstRow">Counted from 0 in the file.</param>
/// <param name="Rows">How many it has.</param>
/// <param name="Encoded">Its part of the footer.</param>
/// <param name="Chunks">That of each of its column chunks.</param>
internal sealed record RowGroup(
    int Number,
    long FirstRow,
    long Rows,
    ReadOnlyMemory<byte> Encoded,
    ReadOnlyMemory<byte>[] Chunks
)
{
    /// <summary>Parses it again, without walking its chunks.</summary>
    public ThriftStruct Fields()
    {
        int next = 0;
        return ThriftStruct.Parse(Encoded, GroupField.Columns, _ => Chunks[next++].Length);
    }
}

/// <summary>A footer with an index of its row groups. It can be many megabytes, and is walked once.</summary>
internal sealed class ParquetFooter
{
    private readonly List<RowGroup> groups = [];

    public ParquetFooter(byte[] bytes) => Fields = ThriftStruct.Parse(bytes, FileField.RowGroups, ReadGroup);

    public ThriftStruct Fields { get; }

    public IReadOnlyList<RowGroup> RowGroups => groups;

    public long Rows { get; private set; }

    public void Check(Schema schema)
    {
        if (!Fields.Has(FileField.RowGroups))
            throw new InvalidDataException("it lists no row groups");
        if (groups.Exists(group => group.Chunks.Length != schema.Chunks))
            throw new InvalidDataException("a row group does not have the schema's columns");

        // Some early writers left the total at 0.
        if (Fields.Integer(FileField.Rows) is not 0 and var stated && stated != Rows)
            throw new InvalidDataException($"it states {stated} rows, but its row groups hold {Rows}");
    }

    private int ReadGroup(ReadOnlyMemory<byte> bytes)
    {
        List<ReadOnlyMemory<byte>> chunks = new(groups is [var first, ..] ? first.Chunks.Length : 0);
        int ReadChunk(ReadOnlyMemory<byte> rest)
        {
            chunks.Add(rest[..ThriftStruct.LengthOfStruct(rest.Span)]);
            return chunks[^1].Length;
        }

        ThriftStruct group = ThriftStruct.Parse(bytes, GroupField.Columns, ReadChunk);
        long rows = group.Count(GroupField.Rows, 1L << 40, "the number of rows in a row group");
        groups.Add(new(groups.Count + 1, Rows, rows, bytes[..group.ParsedLength], [.. chunks]));
        Rows += rows;
        return group.ParsedLength;
    }
}
