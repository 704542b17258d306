using GenomeAdjust.Tables.Frames;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Locations;

/// <summary>A data frame in the caller's memory, or an output that goes there.</summary>
internal sealed class FrameLocation(string name, CallerFrames frames) : Location(name)
{
    public override string AsPath => Path.GetFullPath($"/{Name}");

    public override bool IsDistant => false;

    public override WritableFormat Format => FrameFormat.Instance;

    public override Source? Find() => frames.Find(Name);

    public override Fault Missing() => Fault.Usage($"{Name[1..^1]} must be a data frame or the name of a file.");

    public override Listing List() => new([Name], Path.GetFullPath("/"), ListingKind.File);

    public override StagedOutput Stage() =>
        Find() is null
            ? new ReturnedOutput(new(Name, frames))
            : throw Fault.Usage($"{Name[1..^1]} is an output, and takes no data frame.");

    public override Location Below(string relative) => throw new NotSupportedException();

    public override Location Beside(string ending) => throw new NotSupportedException();

    public override IEnumerable<(string Name, FileIdentity? Identity)> Stamps() => [];

    public override IStagedFolder StageFolder(IReadOnlyList<string> tables) => throw new NotSupportedException();
}
