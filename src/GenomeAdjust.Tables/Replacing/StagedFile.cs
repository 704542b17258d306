using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Replacing;

/// <summary>
/// An output that is written under a temporary name, flushed, and then renamed. A pipe or device is written directly.
/// </summary>
internal sealed class StagedFile : StagedOutput
{
    private readonly string name;
    private readonly string path;
    private SafeFileHandle? claim;
    private Sink? sink;

    public StagedFile(string name)
    {
        IsStream = NamesStream(name);
        this.name = name;
        path = IsStream ? name : Posix.Resolve(name);
    }

    public bool IsStream { get; }

    public override string? Temporary => IsStream ? null : Hidden;

    private string Hidden => Staging.Beside(path);

    public static bool NamesStream(string name) =>
        name is "-" or "/dev/stdout" or "/dev/stderr"
        || (Posix.Identify(name) is { IsRegular: false } && !Directory.Exists(name));

    public override void Claim()
    {
        if (IsStream)
            return;
        if (Directory.Exists(path))
            throw Fault.Usage($"{name} is a folder; a file's name is needed here.");

        // A rename would replace even a file that its owner has protected.
        if (File.Exists(path))
            StorageFaults.Guard(name, () =>
                File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose()
            );
        claim = Staging.Lock(Hidden, name);
    }

    public override Sink Open()
    {
        // Opening a named pipe waits for its reader, and a signal must not wait behind that.
        if (IsStream)
            return sink ??= PipeSink.Open(name);
        lock (Staging.Gate)
            return sink ??= claim is null ? FileSink.Create(Hidden, name) : FileSink.Into(claim, name);
    }

    public override void Commit()
    {
        if (IsStream)
            return;
        lock (Staging.Gate)
        {
            StorageFaults.Guard(name, () =>
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                    File.SetUnixFileMode(Hidden, File.GetUnixFileMode(path));
                File.Move(Hidden, path, overwrite: true);
            });
            Staging.Forget(Hidden);
        }
        Posix.FlushFolder(Path.GetDirectoryName(path)!);
    }

    public override void Dispose()
    {
        if (claim is not null)
            Staging.Remove(Hidden);
        sink?.Dispose();
        claim?.Dispose();
    }
}
