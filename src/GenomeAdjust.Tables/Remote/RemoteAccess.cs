namespace GenomeAdjust.Tables.Remote;

/// <summary>How buckets are asked.</summary>
/// <param name="Unsigned">Whether reads go without credentials, as a public bucket allows.</param>
/// <param name="RequesterPays">Whether the user agrees to pay for the requests to S3.</param>
/// <param name="BillingProject">Who pays for those to Google.</param>
internal readonly record struct RemoteAccess(bool Unsigned, bool RequesterPays, string? BillingProject = null)
{
    public RemoteAccess ForWriting => this with { Unsigned = false };
}
