using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Remote;

/// <summary>
/// An object or a prefix. As in the AWS CLI, the key is taken as it is written, with nothing escaped.
/// </summary>
internal sealed record BucketPath(string Scheme, string Bucket, string Key)
{
    /// <summary>The key as the start of those that lie in it.</summary>
    public BucketPath AsFolder => Key is "" or [.., '/'] ? this : this with { Key = Key + "/" };

    public BucketPath Parent => this with { Key = Key[..(Key.LastIndexOf('/') + 1)] };

    public static bool IsOne(string name) =>
        name.StartsWith("s3://", StringComparison.OrdinalIgnoreCase)
        || name.StartsWith("gs://", StringComparison.OrdinalIgnoreCase);

    public static BucketPath Parse(string name) =>
        IsOne(name) && name["s3://".Length..].Split('/', 2) is [[_, ..] bucket, .. var key]
            ? new(name[..2].ToLowerInvariant(), bucket, string.Concat(key))
            : throw Fault.Usage($"{name} names no bucket. Write it as s3://BUCKET/KEY.");

    public BucketPath Below(string relative) =>
        this with
        {
            Key = AsFolder.Key + relative.Replace(Path.DirectorySeparatorChar, '/'),
        };

    public override string ToString() => $"{Scheme}://{Bucket}/{Key}";
}
