using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Frames;

/// <summary>
/// An output that goes back to the caller. Bytes are a document; a table takes a <see cref="FrameWriter"/>.
/// </summary>
internal sealed class FrameSink(string name, CallerFrames frames) : Sink(name)
{
    public CallerFrames Frames => frames;

    public CallerLink Link => frames.Link;

    /// <summary>Its name in the caller's result.</summary>
    public string Key => Name[1..^1];

    public override void Dispose() { }

    /// <summary>A document is written in one piece.</summary>
    protected override void Append(ReadOnlySpan<byte> bytes) => frames.SendDocument(Key, bytes);
}

/// <summary>The caller shows nothing before the job is done, so there is nothing to stage.</summary>
internal sealed class ReturnedOutput(FrameSink sink) : StagedOutput
{
    public override void Claim() { }

    public override Sink Open() => sink;

    public override void Commit() { }

    public override void Dispose() { }
}
