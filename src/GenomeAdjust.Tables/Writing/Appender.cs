using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Tables.Writing;

/// <summary>Writes the rows of a table, or of a part of it, with new columns. Returns a note for the end.</summary>
internal delegate byte[] WriteRows(IReadOnlyList<AddedColumn> added, Sink sink, CopySettings settings, Workers workers);

/// <summary>Writes what follows the rows, given the notes of all parts in order.</summary>
internal delegate void WriteEnd(byte[][] notes, Column[] added, Sink sink, CopySettings settings, Workers workers);

/// <summary>
/// Adds columns to one table in its own format, and leaves the others as they are. The copy is the kept bytes, the rows
/// of each part, and the end. So several tasks can each make a part of it.
/// </summary>
internal sealed record Appender(WriteRows WriteRows)
{
    /// <summary>The bytes that the copy will take at least, or 0 where that cannot be told.</summary>
    public long LeastBytes { get; init; }

    /// <summary>The copy starts with so many bytes of the input, which need not wait for the rest.</summary>
    public long KeptBytes { get; init; }

    public WriteEnd? WriteEnd { get; init; }

    /// <summary>Given a new column and the name of its source, throws where the format has no place for it.</summary>
    public Action<Column, string>? CheckAdded { get; init; }
}
