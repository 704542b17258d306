using GenomeAdjust.Engine;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Writing;

/// <summary>Adds columns to one table in its own format, and leaves the others as they are.</summary>
internal sealed record Appender(Action<IReadOnlyList<AddedColumn>, Sink, CopySettings, Workers> Write)
{
    /// <summary>The bytes that the copy will take at least, or 0 where that cannot be told.</summary>
    public long LeastBytes { get; init; }

    /// <summary>The part of the copy that needs no new column, and so can be done while those are computed.</summary>
    public Action<Sink, CancellationToken>? EarlyPart { get; init; }

    /// <summary>Given the names of a new column and its source, throws where the format has no place for it.</summary>
    public Action<string, string>? CheckAdded { get; init; }
}
