using GenomeAdjust.Tables.Messages;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Sources;

/// <summary>Standard output, a named pipe or a device.</summary>
internal sealed class PipeSink(SafeFileHandle pipe, string name) : Sink(name)
{
    private const int StandardOutput = 1;

    public static PipeSink Open(string path) =>
        path != "-"
            ? new(
                StorageFaults.Guard(path, () =>
                    File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite)
                ),
                path
            )
        : Posix.WasInherited(StandardOutput) ? new(Posix.StandardOutput(), "standard output")
        : throw Fault.Storage("Standard output is closed.");

    public override void Dispose() => pipe.Dispose();

    protected override void Append(ReadOnlySpan<byte> bytes) => Posix.WriteAll(pipe, bytes);
}
