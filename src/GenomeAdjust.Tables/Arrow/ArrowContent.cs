using System.Collections.Immutable;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Arrow;

/// <summary>A record batch, whose layout is read anew for each pass, as there may be millions.</summary>
/// <param name="FirstRow">Within the file.</param>
/// <param name="Rows">How many it has.</param>
/// <param name="Layout">Reads where its arrays lie.</param>
/// <param name="Dictionaries">Those that hold for it, by their ids.</param>
internal sealed record StoredBatch(
    long FirstRow,
    long Rows,
    Func<SourceReader, BatchLayout> Layout,
    ImmutableDictionary<long, ValueList> Dictionaries
)
{
    public long EndRow => FirstRow + Rows;
}

/// <summary>What opening a file has found in it.</summary>
/// <param name="Name">Its format, in words.</param>
/// <param name="Fields">The top-level ones.</param>
/// <param name="Batches">In the order of the rows.</param>
internal sealed record ArrowContent(string Name, ArrowField[] Fields, List<StoredBatch> Batches)
{
    /// <summary>Null for Feather's version 1, which has no messages.</summary>
    public MessageList? Messages { get; init; }

    public long Rows => Batches is [.., var last] ? last.EndRow : 0;
}
