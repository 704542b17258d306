namespace GenomeAdjust.Tables.Sources;

/// <summary>A source that ends early.</summary>
internal sealed class SourcePrefix(Source whole, long length)
    : Source(whole.Name, whole.Identity with { Length = length })
{
    public override SourceReader Open() => whole.Open();

    public override void CheckUnchanged() => whole.CheckUnchanged();
}
