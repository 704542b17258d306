using GenomeAdjust.Tables.Arrow.FlatBuffers;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>Between the fields of an Arrow schema and columns.</summary>
internal static class ArrowTypes
{
    private const long MillisecondsInDay = 86_400_000;
    private const short Milliseconds = 1;

    /// <summary>The top-level fields, and the footprint of all.</summary>
    public static (ArrowField[] Fields, Footprint All) Read(FlatTable schema, short version)
    {
        if (schema.Value<short>(OfSchema.Endianness) != 0)
            throw new InvalidDataException("it was written on a big-endian machine");
        int seen = 0;
        Footprint Measure(FlatTable field, int depth)
        {
            if (++seen > Limits.Columns || depth > Limits.Nesting)
                throw new InvalidDataException(
                    $"it has more than {Limits.Columns} fields, or nests them deeper than {Limits.Nesting}"
                );
            return field.Has(OfField.Dictionary)
                ? new(1, 2, 0)
                : field
                    .Tables(OfField.Children)
                    .Aggregate(Own(field, version), (sum, child) => sum + Measure(child, depth + 1));
        }

        List<ArrowField> fields = [];
        Footprint before = default;
        foreach (FlatTable field in schema.Tables(OfSchema.Fields))
        {
            fields.Add(Of(field) with { Before = before });
            before += Measure(field, 1);
        }
        return ([.. fields], before);
    }

    /// <summary>A nullable field for a column that <see cref="Writable"/> has passed.</summary>
    public static Place Add(FlatBuilder builder, Column column)
    {
        Place name = builder.Text(column.Name);
        int bits = 8 * column.Width;
        (ArrowType code, Place type) = column.Kind switch
        {
            Kind.Text => (ArrowType.Utf8, builder.Table()),
            Kind.Binary => (ArrowType.Binary, builder.Table()),
            Kind.Boolean => (ArrowType.Bool, builder.Table()),
            Kind.Signed or Kind.Unsigned => (ArrowType.Int, builder.Table(bits, column.Kind == Kind.Signed ? 1 : 0)),
            Kind.Decimal => (ArrowType.Decimal, builder.Table(column.Precision, column.Digits, bits)),
            Kind.Date => (ArrowType.Date, builder.Table(0)),
            Kind.Time => (ArrowType.Time, builder.Table(column.Digits / 3, bits)),
            Kind.Timestamp => (
                ArrowType.Timestamp,
                builder.Table(column.Digits / 3, column.IsUtc ? builder.Text("UTC") : null)
            ),
            _ => (ArrowType.FloatingPoint, builder.Table(column.Width / 4)),
        };
        return builder.Table(name, 1, (int)code, type, default, builder.Tables([]));
    }

    /// <summary>The type under which a column is written. What Arrow has no type for becomes its text.</summary>
    public static Column Writable(Column column) =>
        column switch
        {
            { Kind: Kind.Text or Kind.Binary } => column with { Width = 0 },
            { Kind: Kind.Decimal, Precision: > 0 and <= 76 } => column with
            {
                Width = column.Precision <= 38 ? 16 : 32,
            },
            { Kind: Kind.Date, Width: 4 } or { Kind: Kind.Timestamp, Width: 8 } => column,
            { Kind: Kind.Time } when column.Width == (column.Digits <= 3 ? 4 : 8) => column,
            { Kind: Kind.Boolean or Kind.Signed or Kind.Unsigned or Kind.Floating or Kind.Key } => column,
            _ => Column.Text(column.Name),
        };

    public static ArrowField Plain(string name, Kind kind, Layout layout, int width)
    {
        int ofCell = (layout, kind) switch
        {
            (Layout.Offsets or Layout.Views, _) => 0,
            (_, Kind.Signed or Kind.Unsigned) => Math.Max(width, sizeof(int)),
            _ => width,
        };
        return new(new Column(name, kind, ofCell) { IsTyped = true }, layout, width);
    }

    /// <summary>Units count from 0 for seconds, which Parquet lacks, so those are read as milliseconds.</summary>
    public static ArrowField Moment(string name, Kind kind, int width, int unit, bool isUtc)
    {
        ArrowField field = Plain(name, kind, Layout.Fixed, width);
        return field with
        {
            Column = field.Column with { Digits = 3 * Math.Clamp(unit, 1, 3), IsUtc = isUtc },
            Rescale = unit == 0 ? seconds => 1000 * seconds : null,
        };
    }

    private static ArrowField Of(FlatTable field)
    {
        ArrowField values = Values(
            field.Text(OfField.Name),
            field.Value<ArrowType>(OfField.TypeCode),
            field.Table(OfField.Type)
        );
        return field.Table(OfField.Dictionary) is { } encoding
            ? values with
            {
                Dictionary = (
                    encoding.Value<long>(0),
                    encoding.Table(1) is { } indexes ? Integers("", indexes) : Plain("", Kind.Signed, Layout.Fixed, 4)
                ),
            }
            : values;
    }

    private static ArrowField Values(string name, ArrowType code, FlatTable? details) =>
        (code, details) switch
        {
            (ArrowType.Null, _) => Plain(name, Kind.Signed, Layout.Nothing, 4),
            (ArrowType.Bool, _) => Plain(name, Kind.Boolean, Layout.Bits, 1),
            (ArrowType.Utf8, _) => Plain(name, Kind.Text, Layout.Offsets, 4),
            (ArrowType.LargeUtf8, _) => Plain(name, Kind.Text, Layout.Offsets, 8),
            (ArrowType.Utf8View, _) => Plain(name, Kind.Text, Layout.Views, 16),
            (ArrowType.Binary, _) => Plain(name, Kind.Binary, Layout.Offsets, 4),
            (ArrowType.LargeBinary, _) => Plain(name, Kind.Binary, Layout.Offsets, 8),
            (ArrowType.BinaryView, _) => Plain(name, Kind.Binary, Layout.Views, 16),
            (ArrowType.Duration, _) => Plain(name, Kind.Signed, Layout.Fixed, 8),
            (ArrowType.Int, { } type) => Integers(name, type),
            (ArrowType.FloatingPoint, { } type) => Plain(
                name,
                Kind.Floating,
                Layout.Fixed,
                Bytes(16 << Math.Min(type.Value<ushort>(0), (ushort)8), 16, 64)
            ),
            (ArrowType.FixedSizeBinary, { } type) when type.Value<int>(0) is > 0 and <= 1 << 12 and var width => Plain(
                name,
                Kind.Binary,
                Layout.Fixed,
                width
            ),
            (ArrowType.Decimal, { } type) when type.Value<int>(1) is >= 0 and <= 10_000 => Decimals(name, type),
            (ArrowType.Date, { } type) when type.Value(0, Milliseconds) == Milliseconds => Plain(
                name,
                Kind.Date,
                Layout.Fixed,
                4
            ) with
            {
                Width = 8,
                Rescale = moment => (long)Math.Floor((double)moment / MillisecondsInDay),
            },
            (ArrowType.Date, _) => Plain(name, Kind.Date, Layout.Fixed, 4),
            (ArrowType.Time, { } type) => Moment(
                name,
                Kind.Time,
                Bytes(type.Value(1, 32), 32, 64),
                type.Value(0, Milliseconds),
                isUtc: false
            ),
            (ArrowType.Timestamp, { } type) => Moment(
                name,
                Kind.Timestamp,
                8,
                type.Value<short>(0),
                isUtc: type.Text(1) != ""
            ),
            _ => Plain(name, Kind.Nested, Layout.Nothing, 0),
        };

    private static ArrowField Integers(string name, FlatTable type) =>
        Plain(
            name,
            type.Value<byte>(1) != 0 ? Kind.Signed : Kind.Unsigned,
            Layout.Fixed,
            Bytes(type.Value<int>(0), 8, 64)
        );

    private static ArrowField Decimals(string name, FlatTable type)
    {
        ArrowField field = Plain(name, Kind.Decimal, Layout.Fixed, Bytes(type.Value(2, 128), 32, 256));
        return field with
        {
            Column = field.Column with
            {
                Precision = type.Value<int>(0),
                Digits = type.Value<int>(1),
                IsBigEndian = field.Width > 8,
            },
        };
    }

    private static int Bytes(int bits, int least, int most) =>
        int.IsPow2(bits) && bits >= least && bits <= most
            ? bits / 8
            : throw new InvalidDataException($"a type has {bits} bits");

    /// <summary>That of a field without its children.</summary>
    private static Footprint Own(FlatTable field, short version) =>
        field.Value<ArrowType>(OfField.TypeCode) switch
        {
            ArrowType.Null or ArrowType.RunEndEncoded => new(1, 0, 0),
            ArrowType.Struct or ArrowType.FixedSizeList => new(1, 1, 0),

            // The types of its values, their offsets where it is dense, and up to V4 a bitmap.
            ArrowType.Union => new(
                1,
                1
                    + (field.Required(OfField.Type).Value<short>(0) == 0 ? 0 : 1)
                    + (version < MetadataVersion.V5 ? 1 : 0),
                0
            ),
            ArrowType.BinaryView or ArrowType.Utf8View => new(1, 2, 1),
            ArrowType.Binary or ArrowType.Utf8 or ArrowType.LargeBinary or ArrowType.LargeUtf8 => new(1, 3, 0),
            ArrowType.ListView or ArrowType.LargeListView => new(1, 3, 0),
            var code when Enum.IsDefined(code) => new(1, 2, 0),
            var code => throw new InvalidDataException(
                $"a field has the type {(int)code}, which is newer than this program"
            ),
        };
}
