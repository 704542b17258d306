using GenomeAdjust.Tables.Frames;
using GenomeAdjust.Tables.Remote;

namespace GenomeAdjust.Tables.Locations;

/// <summary>How one job reaches its files, and what it remembers of distant ones. No two jobs share this.</summary>
/// <param name="TempFolder">For the copies of pipes and sheets, and whatever does not fit in memory.</param>
/// <param name="Access">How buckets are asked.</param>
internal sealed record Storage(string TempFolder, RemoteAccess Access = default)
{
    public RangeCache Ranges { get; } = new();

    public ListedObjects Listed { get; } = new();

    /// <summary>Set where the job is a call on data frames.</summary>
    public CallerFrames? Frames { get; init; }

    /// <summary>For reading back what the job has written, which takes the credentials for writing.</summary>
    public Storage ForWriting => this with { Access = Access.ForWriting };

    /// <summary>The one place that tells the kinds of storage apart.</summary>
    public Location At(string name) =>
        Frames?.Has(name) == true ? new FrameLocation(name, Frames)
        : BucketPath.IsOne(name) ? new BucketLocation(name, this)
        : WebLocation.IsOne(name) ? new WebLocation(name, this)
        : new DiskLocation(name, this);

    public void MakeRoomFor(int threads) => Ranges.MakeRoomFor(threads);
}
