using System.Collections.Immutable;
using GenomeAdjust.Tables.Arrow.FlatBuffers;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>
/// Version 1 of Feather, which R's package feather still writes. Its arrays are Arrow's, so it is read as one record
/// batch. Only its footer is its own, as feather.fbs describes it.
/// </summary>
internal sealed class FirstFeather
{
    private const int Categories = 1;
    private const int Timestamps = 2;
    private const int Dates = 3;
    private const int Times = 4;

    private readonly long end;
    private readonly bool isPadded;

    private FirstFeather(long end, bool isPadded) => (this.end, this.isPadded) = (end, isPadded);

    public static ReadOnlySpan<byte> Magic => "FEA1"u8;

    public static ArrowContent Read(Source source)
    {
        byte[] tail = source.Read(Math.Max(0, source.Length - 8), 8);
        if (source.Length < 12 || !tail.AsSpan().EndsWith(Magic))
            throw new InvalidDataException("it ends before its footer, so it is cut short or still being written");
        uint length = BitConverter.ToUInt32(tail);
        if (length > Limits.FooterBytes || length > source.Length - 12)
            throw new InvalidDataException($"its footer claims {length} bytes");
        long end = source.Length - 8 - length;
        var table = FlatTable.Root(source.Read(end, (int)length));
        return new FirstFeather(end, isPadded: table.Value<int>(3) >= 2).Content(table.Value<long>(1), table.Tables(2));
    }

    private static ArrowField FieldOf(string name, FlatTable array) =>
        array.Value<byte>(0) switch
        {
            0 => ArrowTypes.Plain(name, Kind.Boolean, Layout.Bits, 1),
            <= 4 and var code => ArrowTypes.Plain(name, Kind.Signed, Layout.Fixed, 1 << (code - 1)),
            <= 8 and var code => ArrowTypes.Plain(name, Kind.Unsigned, Layout.Fixed, 1 << (code - 5)),
            <= 10 and var code => ArrowTypes.Plain(name, Kind.Floating, Layout.Fixed, 4 << (code - 9)),
            11 => ArrowTypes.Plain(name, Kind.Text, Layout.Offsets, 4),
            12 => ArrowTypes.Plain(name, Kind.Binary, Layout.Offsets, 4),
            17 => ArrowTypes.Plain(name, Kind.Text, Layout.Offsets, 8),
            18 => ArrowTypes.Plain(name, Kind.Binary, Layout.Offsets, 8),
            var code => throw new InvalidDataException($"a column has the unknown type {code}"),
        };

    private ArrowContent Content(long rows, FlatTable[] columns)
    {
        if (rows is < 0 or > Limits.RecordBatchRows || columns.Length > Limits.Columns)
            throw new InvalidDataException($"it claims {rows} rows of {columns.Length} columns");
        List<ArrowField> fields = [];
        List<FieldNode> nodes = [];
        List<ByteRange> buffers = [];
        ImmutableDictionary<long, ValueList> dictionaries = [];
        foreach (FlatTable column in columns)
        {
            (string name, FlatTable array, int meaning) = (column.Text(0), column.Required(1), column.Value<byte>(2));
            ArrowField stored = FieldOf(name, array);
            if (meaning != 0 && stored.Column.Kind != Kind.Signed)
                throw new InvalidDataException("categories, dates or times are not stored as whole numbers");
            ArrowField field = meaning switch
            {
                Timestamps => ArrowTypes.Moment(
                    name,
                    Kind.Timestamp,
                    8,
                    column.Required(3).Value<byte>(0),
                    column.Required(3).Text(1) != ""
                ),
                Dates => ArrowTypes.Plain(name, Kind.Date, Layout.Fixed, 4),
                Times => ArrowTypes.Moment(
                    name,
                    Kind.Time,
                    Math.Max(4, stored.Width),
                    column.Required(3).Value<byte>(0),
                    isUtc: false
                ),
                _ => stored,
            } with
            {
                Width = stored.Width,
            };
            if (meaning == Categories && column.Required(3).Required(0) is var levels)
            {
                field = FieldOf(name, levels) with { Dictionary = (fields.Count, stored) };
                dictionaries = dictionaries.Add(fields.Count, new() { Parts = { LayoutOf(levels, field) } });
            }
            fields.Add(field with { Before = new(nodes.Count, buffers.Count, 0) });
            BatchLayout own = LayoutOf(array, stored);
            nodes.AddRange(own.Nodes);
            buffers.AddRange(own.Buffers);
        }
        var layout = new BatchLayout(rows, [.. nodes], [.. buffers]);
        return new("Feather version 1", [.. fields], [new(0, rows, _ => layout, dictionaries)]);
    }

    /// <summary>The bitmap comes first where there are nulls, then any offsets, and then the values.</summary>
    private BatchLayout LayoutOf(FlatTable array, ArrowField field)
    {
        (long at, long length, long nulls) = (array.Value<long>(2), array.Value<long>(3), array.Value<long>(4));
        long bytes = array.Value<long>(5);
        if (at < 0 || bytes < 0 || bytes > end - at || length is < 0 or > Limits.RecordBatchRows)
            throw new InvalidDataException("a column lies outside the file");
        long stop = at + bytes;
        ByteRange Take(long wanted)
        {
            var range = new ByteRange(at, Math.Min(isPadded ? wanted + (-wanted & 7) : wanted, stop - at));
            at = range.End;
            return range;
        }

        ByteRange bitmap = Take(nulls == 0 ? 0 : (length + 7) / 8);
        ByteRange[] offsets = field.Layout == Layout.Offsets ? [Take((length + 1) * field.Width)] : [];
        return new(length, [new(length, nulls)], [bitmap, .. offsets, Take(stop - at)]);
    }
}
