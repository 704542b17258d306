using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Locations;

internal enum ListingKind
{
    File,
    Folder,
    Glob,
}

/// <summary>The tables that a location stands for.</summary>
/// <param name="Files">Their names.</param>
/// <param name="Root">The folder from which their places in an output folder are counted.</param>
/// <param name="Kind">What the location is.</param>
internal sealed record Listing(string[] Files, string Root, ListingKind Kind)
{
    /// <summary>Those of the files that listing them has opened already.</summary>
    public Source[] Sources { get; init; } = [];
}
