using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Locations;

/// <summary>A single file on a web server, which can only be read.</summary>
internal sealed class WebLocation(string name, Storage storage) : Location(name)
{
    public override string AsPath => Path.GetFullPath(Uri.UnescapeDataString(Name[(Name.IndexOf(':') + 2)..]));

    public static bool IsOne(string name) =>
        name.StartsWith("https://", StringComparison.OrdinalIgnoreCase)
        || name.StartsWith("http://", StringComparison.OrdinalIgnoreCase);

    public override Source Find() => WebFile.At(Name, storage);

    public override Listing List() => new([Name], Path.GetDirectoryName(AsPath)!, ListingKind.File);

    public override Location Below(string relative) => throw ReadOnly();

    public override Location Beside(string ending) => throw ReadOnly();

    public override IEnumerable<(string Name, FileIdentity? Identity)> Stamps() => throw ReadOnly();

    public override StagedOutput Stage() => throw ReadOnly();

    public override IStagedFolder StageFolder(IReadOnlyList<string> tables) => throw ReadOnly();

    private Fault ReadOnly() => Fault.Usage($"{Name} can only be read. Write to a file, or to s3:// or gs://.");
}
