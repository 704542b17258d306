using GenomeAdjust.Tables.Parquet.Thrift;

namespace GenomeAdjust.Tables.Values;

/// <summary>What the bytes of a cell mean.</summary>
internal enum Kind
{
    Text,
    Binary,
    Boolean,
    Signed,
    Unsigned,
    Floating,
    Decimal,
    Date,
    Time,
    Timestamp,
    LegacyTimestamp,
    Uuid,

    /// <summary>A list, a map or a struct, which can be carried along but not read.</summary>
    Nested,

    /// <summary>A p-value as a key, which is put on the column's scale as it is written.</summary>
    Key,
}

/// <summary>The column of a caller's data frame that one comes from, by their places.</summary>
internal sealed record Origin(int Frame, int Column)
{
    /// <summary>Whether its cells are labels that were read from that column, and not the rows' own.</summary>
    public bool IsKey { get; init; }
}

/// <param name="Name">As the file spells it.</param>
/// <param name="Kind">What a cell's bytes mean.</param>
/// <param name="Width">The bytes in a cell, or 0 where that varies.</param>
internal sealed record Column(string Name, Kind Kind, int Width = 0)
{
    /// <summary>The digits after the point of a decimal, or of the seconds in a time.</summary>
    public int Digits { get; init; }

    /// <summary>All digits of a decimal.</summary>
    public int Precision { get; init; }

    public bool IsUtc { get; init; }

    /// <summary>A decimal held as bytes and not as an integer type.</summary>
    public bool IsBigEndian { get; init; }

    /// <summary>Text whose numbers have a comma for the point.</summary>
    public bool DecimalComma { get; init; }

    public DecimalMark Mark => DecimalComma ? DecimalMark.Comma : DecimalMark.Point;

    /// <summary>The decimal mark that the user gave. Without one, a p-value may have either.</summary>
    public DecimalMark? StatedMark { get; init; }

    public PValueScale Scale { get; init; }

    /// <summary>How results are written as text; null for all of their digits.</summary>
    public Rounding? Rounding { get; init; }

    /// <summary>Counts the p-values that were too small for the type they were written as.</summary>
    public Action<int>? OnUnderflow { get; init; }

    /// <summary>The column's entry in the Parquet schema that it came from.</summary>
    public ThriftStruct? Schema { get; init; }

    public Origin? Origin { get; init; }

    /// <summary>Whether it holds the place of each row in its input, from 0.</summary>
    public bool IsRowNumber { get; init; }

    public bool HoldsNumbers =>
        Kind is Kind.Text or Kind.Binary or Kind.Signed or Kind.Unsigned or Kind.Floating or Kind.Decimal;

    public string TypeName =>
        Kind switch
        {
            Kind.Signed => $"int{8 * Width}",
            Kind.Unsigned => $"uint{8 * Width}",
            Kind.Floating => Width == 8 ? "double" : $"float{8 * Width}",
            Kind.LegacyTimestamp => "timestamp",
            _ => Kind.ToString().ToLowerInvariant(),
        };

    /// <summary>Whether the file states the type, as Parquet does. Every column of a text file is text.</summary>
    public bool IsTyped { get; init; }

    public bool HasTypeOf(Column other) => this == other with { Name = Name, Schema = Schema, IsTyped = IsTyped };

    /// <summary>No other column can have its name.</summary>
    public static Column RowNumber => Integer("\0") with { IsRowNumber = true };

    public static Column Text(string name) => new(name, Kind.Text);

    public static Column Integer(string name) => new(name, Kind.Signed, sizeof(long));

    public static Column Number(string name) => new(name, Kind.Floating, sizeof(double));

    public static Column Boolean(string name) => new(name, Kind.Boolean, 1);

    public static Column PValue(string name, PValueScale scale) =>
        new(name, Kind.Key, sizeof(double)) { Scale = scale };
}
