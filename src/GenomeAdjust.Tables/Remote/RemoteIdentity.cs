using System.IO.Hashing;
using System.Text;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Remote;

/// <summary>What stands for the inode and the time of a remote file. Nothing here sends a request.</summary>
internal static class RemoteIdentity
{
    /// <summary>Where gs:// and s3:// are one service, they count as one name.</summary>
    public static string Resolve(string name) =>
        BucketPath.IsOne(name)
            ? (name[0] is 'g' or 'G' && GoogleStorage.Endpoint is not null ? "gs" : "s3") + name[2..].TrimEnd('/')
            : name;

    public static FileNode Node(string name) => new(Device: -2, Hash(Resolve(name)));

    /// <summary><paramref name="version"/> is any text that changes with the content, such as an ETag.</summary>
    public static FileIdentity Of(string name, long length, string? version) =>
        new(Node(name), length, Hash(version?.Trim('"') ?? ""), IsRegular: true);

    private static long Hash(string text) => (long)XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(text));
}
