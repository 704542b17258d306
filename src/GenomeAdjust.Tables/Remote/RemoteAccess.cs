namespace GenomeAdjust.Tables.Remote;

/// <summary>How buckets are asked.</summary>
/// <param name="Unsigned">Whether reads go without credentials, as a public bucket allows.</param>
/// <param name="RequesterPays">Whether the user agrees to pay for the requests.</param>
internal readonly record struct RemoteAccess(bool Unsigned, bool RequesterPays)
{
    public RemoteAccess ForWriting => this with { Unsigned = false };
}
