using GenomeAdjust.Tables.Messages;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Sources;

/// <summary>A regular file. Each time that it is opened, it is checked to be what it was at the start.</summary>
internal sealed class FileSource(string path, FileIdentity identity) : Source(path, identity)
{
    /// <summary>
    /// The source for a path, or for - as standard input. A pipe is first copied to <paramref name="tempFolder"/>.
    /// </summary>
    public static Source At(string path, string tempFolder)
    {
        if (path == "-" && !Posix.WasInherited(0))
            throw Fault.Storage("Standard input is closed.");
        if (path == "-")
            return SpooledSource.Of("standard input", tempFolder, Console.OpenStandardInput());
        FileIdentity identity = Posix.Identify(path) ?? throw Missing(path);
        if (Directory.Exists(path))
            throw Fault.Usage($"{path} is a folder; a single file is needed here.");
        return identity.IsRegular
            ? new FileSource(path, identity)
            : SpooledSource.Of(path, tempFolder, File.OpenRead(path));
    }

    public static Fault Missing(string path)
    {
        if (new FileInfo(path).LinkTarget is { } target)
            return Fault.Storage($"{path} is a link to {target}, which does not exist.");
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } given ? given : ".";
        IEnumerable<string> near = Directory.Exists(folder)
            ? Directory
                .EnumerateFileSystemEntries(folder, "*", new EnumerationOptions())
                .Take(5000)
                .Select(entry => Path.GetFileName(entry))
            : [];
        return Fault.Storage($"{path}: no such file or folder.{Wording.Suggestion(Path.GetFileName(path), near)}");
    }

    public override SourceReader Open()
    {
        CheckUnchanged();
        try
        {
            return new OpenFile(Name, File.OpenHandle(Name, share: FileShare.ReadWrite | FileShare.Delete));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw StorageFaults.CannotRead(Name, e);
        }
    }

    public override void CheckUnchanged()
    {
        if (Posix.Identify(Name) != Identity)
            throw StorageFaults.Changed(Name);
    }
}

internal sealed class OpenFile(string name, SafeFileHandle file) : SourceReader
{
    /// <summary>Lets a sink copy within the kernel.</summary>
    public SafeFileHandle Handle => file;

    public override void Read(long offset, Span<byte> destination)
    {
        try
        {
            if (!Posix.TryReadAll(file, offset, destination))
                throw StorageFaults.Changed(name);
        }
        catch (IOException e)
        {
            throw StorageFaults.CannotRead(name, e);
        }
    }

    public override void Dispose() => file.Dispose();
}
