using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Inputs;

internal enum InputKind
{
    File,
    Folder,
    Glob,
}

/// <summary>The files that one of the user's names stands for.</summary>
/// <param name="Files">Their names.</param>
/// <param name="Root">The folder from which their places in an output folder are counted.</param>
/// <param name="Kind">What the name is.</param>
internal sealed record NamedInputs(string[] Files, string Root, InputKind Kind)
{
    /// <summary>Those of the files that finding them has opened already.</summary>
    public Source[] Sources { get; init; } = [];

    public static NamedInputs Find(string name, BucketInputs buckets) =>
        RemoteName.IsInBucket(name) ? buckets.Find(name)
        : RemoteName.IsOnWeb(name) ? new([name], Path.GetDirectoryName(Place(name))!, InputKind.File)
        : InputSet.IsGlob(name) ? new([.. InputSet.Expand(name)], Glob.FixedFolder(name), InputKind.Glob)
        : Directory.Exists(name) ? new([.. InputSet.Expand(name)], name, InputKind.Folder)
        : new([name], Path.Join(Path.GetDirectoryName(name), "."), InputKind.File);

    /// <summary>An absolute path for any name. A bucket or a server counts as a folder at the root.</summary>
    public static string Place(string name)
    {
        if (!RemoteName.Is(name))
            return Path.GetFullPath(name);
        string path = name[(name.IndexOf(':') + 2)..];
        return Path.GetFullPath(RemoteName.IsOnWeb(name) ? Uri.UnescapeDataString(path) : path);
    }
}
