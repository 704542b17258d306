using GenomeAdjust.Tables.Arrow.FlatBuffers;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>Where the arrays of a record batch lie in the file.</summary>
/// <param name="Rows">The length of each top-level array.</param>
/// <param name="Nodes">One for each array, with children after their parent.</param>
/// <param name="Buffers">Those of all arrays, as they are stored.</param>
internal sealed record BatchLayout(long Rows, FieldNode[] Nodes, ByteRange[] Buffers)
{
    /// <summary>For each array of views, how many buffers hold its long values.</summary>
    public long[] VariadicCounts { get; init; } = [];

    public BodyCodec? Codec { get; init; }

    /// <summary>That of a record batch or of a dictionary's values.</summary>
    public static BatchLayout Of(Message message)
    {
        FlatTable records = message.Records;
        ByteRange InFile(ByteRange buffer) =>
            buffer is { Offset: >= 0, Length: >= 0 } && buffer.Length <= message.Block.BodyLength - buffer.Offset
                ? buffer with
                {
                    Offset = message.Block.BodyStart + buffer.Offset,
                }
                : throw new InvalidDataException("a buffer lies outside its message");

        var layout = new BatchLayout(
            records.Value<long>(OfRecords.Rows),
            [.. records.Vector<FieldNode>(OfRecords.Nodes)],
            Array.ConvertAll(records.Vector<ByteRange>(OfRecords.Buffers).ToArray(), InFile)
        )
        {
            VariadicCounts = [.. records.Vector<long>(OfRecords.VariadicCounts)],
            Codec = records.Table(OfRecords.Compression)?.Value<BodyCodec>(0),
        };
        return layout switch
        {
            _ when layout.Rows < 0 || layout.Rows > MostRowsIn(message.Block.BodyLength) =>
                throw new InvalidDataException($"a batch claims {layout.Rows} rows"),
            { Codec: > BodyCodec.Zstd } => throw new InvalidDataException("its compression is neither LZ4 nor zstd"),
            _ when layout.VariadicCounts.Any(count => count < 0 || count > layout.Buffers.Length) => throw Misfit(),
            _ => layout,
        };
    }

    /// <summary>
    /// A column of nulls takes no bytes, so a tiny file could claim hours of work. Values take at least a bit each,
    /// which zstd shrinks at most 2^15 times.
    /// </summary>
    private static double MostRowsIn(long bodyBytes) =>
        Math.Min(Limits.RecordBatchRows, (1 << 24) + Math.ScaleB(bodyBytes, 18));

    /// <summary>Throws unless it has just the arrays and buffers of some fields.</summary>
    public BatchLayout Checked(Footprint all) =>
        Nodes.Length == all.Nodes
        && VariadicCounts.Length == all.Views
        && Buffers.Length == all.Buffers + VariadicCounts.Sum()
            ? this
            : throw Misfit();

    /// <summary>The array that follows some fields, and the indexes of its buffers.</summary>
    public (FieldNode Node, Range Buffers) Find(Footprint before, Layout layout)
    {
        long first = before.Buffers + VariadicCounts.Take(before.Views).Sum();
        long count = layout switch
        {
            Layout.Nothing => 0,
            Layout.Offsets => 3,
            Layout.Views => 2 + VariadicCounts.ElementAtOrDefault(before.Views),
            _ => 2,
        };
        return before.Nodes < Nodes.Length && Nodes[before.Nodes].Length == Rows && first + count <= Buffers.Length
            ? (Nodes[before.Nodes], (int)first..(int)(first + count))
            : throw Misfit();
    }

    private static InvalidDataException Misfit() => new("a batch does not fit the schema");
}
