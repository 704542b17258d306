using GenomeAdjust.Tables.Remote;

namespace GenomeAdjust.Tables.Sources;

/// <summary>Reaches a single file by its name, on whichever storage it lies.</summary>
internal static class AnySource
{
    public static Source At(string name, string tempFolder, RemoteAccess access) =>
        !RemoteName.Is(name)
            ? FileSource.At(name, tempFolder)
            : FindRemote(name, tempFolder, access) ?? throw FileSource.Missing(name);

    /// <summary>Null where there is no such file.</summary>
    public static FileIdentity? Identify(string name, string tempFolder, RemoteAccess access)
    {
        if (!RemoteName.Is(name))
            return Posix.Identify(name);
        using Source? source = FindRemote(name, tempFolder, access);
        return source?.Identity;
    }

    /// <summary>The text of a small file. Null where there is no such file.</summary>
    public static string? ReadText(string name, RemoteAccess access)
    {
        if (!RemoteName.Is(name))
            return Posix.Identify(name) is null ? null : File.ReadAllText(name);
        using Source? source = FindRemote(name, Path.GetTempPath(), access);
        using StreamReader? text = source is null ? null : new(new SourceStream(source));
        return text?.ReadToEnd();
    }

    private static Source? FindRemote(string name, string tempFolder, RemoteAccess access)
    {
        if (RemoteName.IsOnWeb(name))
            return WebFile.At(name, tempFolder);
        var path = BucketPath.Parse(name);
        var bucket = new Bucket(path, access);
        return bucket.Find(path) is { } stored ? new BucketObject(bucket, stored, tempFolder) : null;
    }
}
