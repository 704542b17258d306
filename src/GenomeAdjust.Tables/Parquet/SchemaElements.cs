using GenomeAdjust.Tables.Parquet.Thrift;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Parquet;

/// <param name="Columns">The top-level columns.</param>
/// <param name="FirstChunks">For each, the index of its first column chunk in a row group.</param>
/// <param name="Chunks">How many chunks a row group has.</param>
internal sealed record Schema(List<Column> Columns, List<int> FirstChunks, int Chunks);

/// <summary>Between the elements of a Parquet schema and columns.</summary>
internal static class SchemaElements
{
    private const int Utf8 = 0;
    private const int LogicalString = 1;

    public static Schema Read(IEnumerable<ThriftStruct> schema)
    {
        using IEnumerator<ThriftStruct> elements = schema.GetEnumerator();
        int chunks = 0;
        int seen = 0;
        ThriftStruct Next() =>
            ++seen > 4 * Limits.Columns || chunks > Limits.Columns
                ? throw new InvalidDataException($"it has more columns than the limit of {Limits.Columns}")
            : elements.MoveNext() ? elements.Current
            : throw new InvalidDataException("its schema ends too early");
        void Pass(ThriftStruct element, int depth)
        {
            if (depth > Limits.Nesting)
                throw new InvalidDataException($"its schema nests deeper than the limit of {Limits.Nesting}");
            long children = element.Integer(SchemaField.Children) ?? 0;
            if (children <= 0 && element.Has(SchemaField.Type))
                chunks++;
            for (; children > 0; children--)
                Pass(Next(), depth + 1);
        }

        List<Column> columns = [];
        List<int> firstChunks = [];
        for (
            long count = Next().Count(SchemaField.Children, Limits.Columns, "the number of columns");
            count > 0;
            count--
        )
        {
            ThriftStruct element = Next();
            columns.Add(ToColumn(element) with { Schema = element, IsTyped = true });
            firstChunks.Add(chunks);
            Pass(element, 1);
        }
        return elements.MoveNext()
            ? throw new InvalidDataException("its schema has elements outside the root")
            : new Schema(columns, firstChunks, chunks);
    }

    public static PhysicalType TypeOf(Column column) =>
        column switch
        {
            { Width: 0 } => PhysicalType.ByteArray,
            { Kind: Kind.Boolean } => PhysicalType.Boolean,
            { Kind: Kind.Floating or Kind.Key, Width: 4 or 8 } => column.Width == 4
                ? PhysicalType.Float
                : PhysicalType.Double,
            { Kind: Kind.Floating or Kind.Text or Kind.Binary or Kind.Uuid or Kind.LegacyTimestamp }
            or { IsBigEndian: true } => PhysicalType.FixedLengthByteArray,
            _ => column.Width == 4 ? PhysicalType.Int32 : PhysicalType.Int64,
        };

    /// <summary>A nullable element. A column that came from Parquet keeps its annotations.</summary>
    public static ThriftStruct From(Column column)
    {
        ThriftStruct element = column.Schema is null ? Annotated(column) : ThriftStruct.Parse(column.Schema.ToBytes());
        return element
            .Remove(SchemaField.TypeLength)
            .SetInt32(SchemaField.Type, (int)TypeOf(column))
            .SetInt32(SchemaField.Repetition, (int)Repetition.Optional)
            .SetText(SchemaField.Name, column.Name);
    }

    public static ThriftStruct Root(int columns) =>
        new ThriftStruct().SetText(SchemaField.Name, "schema").SetInt32(SchemaField.Children, columns);

    /// <summary>
    /// The logical type of a column, and its older code. The numbers are those of <see cref="ToColumn"/>.
    /// </summary>
    private static ThriftStruct Annotated(Column column)
    {
        static ThriftStruct Case(int number, ThriftStruct? details = null) =>
            new ThriftStruct().SetStruct(number, details ?? new());
        static ThriftStruct Element(int? code, ThriftStruct logical) =>
            (code is null ? new() : new ThriftStruct().SetInt32(SchemaField.ConvertedType, code.Value)).SetStruct(
                SchemaField.LogicalType,
                logical
            );
        ThriftStruct Moment() => new ThriftStruct().SetFlag(1, column.IsUtc).SetStruct(2, Case(column.Digits / 3));
        return column.Kind switch
        {
            Kind.Text => Element(Utf8, Case(LogicalString)),
            Kind.Decimal => Element(
                    5,
                    Case(5, new ThriftStruct().SetInt32(1, column.Digits).SetInt32(2, column.Precision))
                )
                .SetInt32(SchemaField.Scale, column.Digits)
                .SetInt32(SchemaField.Precision, column.Precision),
            Kind.Date => Element(6, Case(6)),
            Kind.Time => Element(null, Case(7, Moment())),
            Kind.Timestamp => Element(null, Case(8, Moment())),
            Kind.Unsigned => new ThriftStruct().SetInt32(SchemaField.ConvertedType, column.Width == 4 ? 13 : 14),
            _ => new(),
        };
    }

    private static Column ToColumn(ThriftStruct element)
    {
        string name = element.Text(SchemaField.Name) ?? throw new InvalidDataException("a column has no name");
        if (
            element.Integer(SchemaField.Children) > 0
            || !element.Has(SchemaField.Type)
            || element.Integer(SchemaField.Repetition) == (int)Repetition.Repeated
        )
            return new Column(name, Kind.Nested);
        var type = (PhysicalType)
            element.Count(SchemaField.Type, (int)PhysicalType.FixedLengthByteArray, "a column's type");
        int width = type switch
        {
            PhysicalType.Boolean => 1,
            PhysicalType.Int32 or PhysicalType.Float => 4,
            PhysicalType.Int64 or PhysicalType.Double => 8,
            PhysicalType.Int96 => 12,
            PhysicalType.ByteArray => 0,
            _ => (int)element.Count(SchemaField.TypeLength, Limits.PageBytes, "a column's width"),
        };
        bool isInteger = type is PhysicalType.Int32 or PhysicalType.Int64;
        bool isBytes = type >= PhysicalType.ByteArray;

        // The numbers are the cases of the LogicalType union, and the older ConvertedType codes.
        ThriftStruct? union = element.Struct(SchemaField.LogicalType);
        ThriftStruct? logical = union?.Struct(union.UnionCase);
        int unitDigits = 3 * Math.Clamp(logical?.Struct(2)?.UnionCase ?? 0, 1, 3);
        Column As(Kind kind, int digits = 0) => new(name, kind, width) { Digits = digits };
        return (union?.UnionCase, element.Integer(SchemaField.ConvertedType)) switch
        {
            _ when type == PhysicalType.Boolean => As(Kind.Boolean),
            _ when type is PhysicalType.Float or PhysicalType.Double => As(Kind.Floating),
            _ when type == PhysicalType.Int96 => As(Kind.LegacyTimestamp),
            (5, _)
            or (_, 5)
                when (logical?.Integer(1) ?? element.Integer(SchemaField.Scale) ?? 0)
                    is >= 0
                        and <= 10_000
                        and var scale => As(Kind.Decimal, (int)scale) with
                        {
                            IsBigEndian = isBytes,
                            Precision = (int)
                    Math.Clamp(logical?.Integer(2) ?? element.Integer(SchemaField.Precision) ?? 0, 0, int.MaxValue),
                        },
            (6, _) or (_, 6) when isInteger => As(Kind.Date),
            (7, _) when isInteger => As(Kind.Time, unitDigits),
            (8, _) when isInteger => As(Kind.Timestamp, unitDigits) with { IsUtc = logical?.Flag(1) == true },
            (_, (7 or 8) and var code) when isInteger => As(Kind.Time, code == 7 ? 3 : 6),
            (_, (9 or 10) and var code) when isInteger => As(Kind.Timestamp, code == 9 ? 3 : 6) with { IsUtc = true },
            (10, _) when isInteger && logical?.Flag(2) == false => As(Kind.Unsigned),
            (_, >= 11 and <= 14) when isInteger => As(Kind.Unsigned),
            _ when isInteger => As(Kind.Signed),
            (14, _) when width == 16 => As(Kind.Uuid),
            (15, _) when width == 2 => As(Kind.Floating),
            (LogicalString or 4 or 12, _) or (_, Utf8 or 4 or 19) => As(Kind.Text),
            _ => As(Kind.Binary),
        };
    }
}
