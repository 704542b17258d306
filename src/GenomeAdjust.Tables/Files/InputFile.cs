using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Files;

/// <summary>
/// An input that can be read any number of times. It is opened anew for each read, so that a job may have more inputs
/// than open files, and it is checked each time to be what it was at the start.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private readonly SafeFileHandle? spool;
    private InputFile? derived;

    private InputFile(string name, FileIdentity identity, SafeFileHandle? spool) =>
        (Name, Identity, this.spool) = (name, identity, spool);

    /// <summary>The path as the user gave it, or "standard input".</summary>
    public string Name { get; }

    public FileIdentity Identity { get; }

    public long Length => Identity.Length;

    public bool IsSpooled => spool is not null;

    /// <summary>A pipe is first copied to an unnamed file in <paramref name="tempFolder"/>.</summary>
    public static InputFile At(string path, string tempFolder)
    {
        if (path == "-" && !Posix.WasInherited(0))
            throw JobException.Storage("Standard input is closed.");
        if (path == "-")
            return Spool("standard input", Console.OpenStandardInput(), tempFolder);
        FileIdentity identity = Posix.Identify(path) ?? throw Missing(path);
        if (Directory.Exists(path))
            throw JobException.Usage($"{path} is a folder; a single file is needed here.");
        return identity.IsRegular ? new InputFile(path, identity, null) : Spool(path, File.OpenRead(path), tempFolder);
    }

    public static JobException Missing(string path)
    {
        if (new FileInfo(path).LinkTarget is { } target)
            return JobException.Storage($"{path} is a link to {target}, which does not exist.");
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } given ? given : ".";
        IEnumerable<string> near = Directory.Exists(folder)
            ? Directory
                .EnumerateFileSystemEntries(folder, "*", new EnumerationOptions())
                .Take(5000)
                .Select(entry => Path.GetFileName(entry))
            : [];
        return JobException.Storage(
            $"{path}: no such file or folder.{Wording.Suggestion(Path.GetFileName(path), near)}"
        );
    }

    public SafeFileHandle Open()
    {
        if (spool is not null)
            return new SafeFileHandle(spool.DangerousGetHandle(), ownsHandle: false);
        CheckUnchanged();
        try
        {
            return File.OpenHandle(Name, share: FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw CannotRead(e);
        }
    }

    public void CheckUnchanged()
    {
        if (spool is null && Posix.Identify(Name) != Identity)
            throw Changed();
    }

    public void Read(SafeFileHandle file, long offset, Span<byte> destination)
    {
        try
        {
            if (!Posix.TryReadAll(file, offset, destination))
                throw Changed();
        }
        catch (IOException e)
        {
            throw CannotRead(e);
        }
    }

    public byte[] Read(long offset, int length)
    {
        using SafeFileHandle file = Open();
        byte[] bytes = new byte[Math.Min(length, Length - offset)];
        Read(file, offset, bytes);
        return bytes;
    }

    /// <summary>
    /// A fault in the content. A file that is being rewritten looks damaged too, so that is ruled out first.
    /// </summary>
    public JobException Bad(string place, string problem, Exception? cause = null)
    {
        CheckUnchanged();
        return JobException.BadData($"{Name}{(place.Length > 0 ? ", " : "")}{place}: {problem}", cause);
    }

    /// <summary>
    /// Another form of this input under the same name, in an unnamed file that lasts as long as this one.
    /// </summary>
    /// <param name="tempFolder">Where to keep it.</param>
    /// <param name="produce">Is given a function to write it with.</param>
    public InputFile Derive(string tempFolder, Action<Action<ReadOnlyMemory<byte>>> produce) =>
        derived = Spool(Name, tempFolder, produce);

    public void Dispose()
    {
        spool?.Dispose();
        derived?.Dispose();
    }

    private JobException CannotRead(Exception cause) =>
        JobException.Storage(
            $"Cannot read {Name}: {(cause is UnauthorizedAccessException ? "permission denied." : cause.Message)}",
            cause
        );

    private JobException Changed() =>
        JobException.Storage($"{Name} changed while it was being read. Run again once it is complete.");

    private static InputFile Spool(string name, Stream source, string tempFolder)
    {
        using Stream pipe = source;
        byte[] buffer = new byte[1 << 20];
        return Spool(
            name,
            tempFolder,
            write =>
            {
                for (int read; (read = pipe.Read(buffer)) > 0;)
                    write(buffer.AsMemory(0, read));
            }
        );
    }

    private static InputFile Spool(string name, string tempFolder, Action<Action<ReadOnlyMemory<byte>>> produce)
    {
        SafeFileHandle spool = Posix.CreateUnnamed(tempFolder);
        long length = 0;
        produce(bytes =>
        {
            OutputSink.Guard($"a copy of {name} in {tempFolder}", () => RandomAccess.Write(spool, bytes.Span, length));
            length += bytes.Length;
        });
        return new InputFile(
            name,
            new FileIdentity(-1, spool.DangerousGetHandle(), length, 0, IsRegular: false),
            spool
        );
    }
}
