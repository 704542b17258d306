using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>How the values of an array lie in the buffers that follow its bitmap of nulls.</summary>
internal enum Layout
{
    /// <summary>No buffers at all: every value is null.</summary>
    Nothing,
    Bits,
    Fixed,

    /// <summary>Offsets, and the bytes that they point into.</summary>
    Offsets,

    /// <summary>16 bytes that hold a short text or point to a long one, and any number of buffers with those.</summary>
    Views,
}

/// <summary>How many arrays, buffers and arrays of views some fields take up in every record batch.</summary>
internal readonly record struct Footprint(int Nodes, int Buffers, int Views)
{
    public static Footprint operator +(Footprint a, Footprint b) =>
        new(a.Nodes + b.Nodes, a.Buffers + b.Buffers, a.Views + b.Views);
}

/// <summary>A column as Arrow stores it. Its cells have the types that the same column has in Parquet.</summary>
/// <param name="Column">What its cells are.</param>
/// <param name="Layout">That of its values.</param>
/// <param name="Width">The bytes of a stored value or offset.</param>
internal sealed record ArrowField(Column Column, Layout Layout, int Width = 0)
{
    /// <summary>Changes a stored whole number into that of the cell, where their units differ.</summary>
    public Func<long, long>? Rescale { get; init; }

    /// <summary>Set where the rows hold indexes into a dictionary of values.</summary>
    public (long Id, ArrowField Indexes)? Dictionary { get; init; }

    /// <summary>That of the fields before it.</summary>
    public Footprint Before { get; init; }
}
