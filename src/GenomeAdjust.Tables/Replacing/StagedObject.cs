using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Replacing;

/// <summary>An output in a bucket. It is an upload that is left open until the commit.</summary>
internal sealed class StagedObject(BucketPath path, RemoteAccess access) : StagedOutput
{
    private Upload? upload;

    public override void Claim()
    {
        if (path == path.AsFolder)
            throw Fault.Usage($"{path} is a folder; an object's name is needed here.");
        Open();
    }

    public override Sink Open() => upload ??= OpenUploads.Begin(path, access);

    public override void Commit()
    {
        lock (Staging.Gate)
            upload!.Complete();
    }

    public override void Dispose()
    {
        if (upload is not null)
            OpenUploads.Abort([upload]);
    }
}
