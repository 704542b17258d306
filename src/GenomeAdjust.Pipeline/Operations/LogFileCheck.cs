using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Run.Slurm;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Operations;

/// <summary>
/// Keeps the log out of every file that a command reads or writes. The log is opened before any option is checked, so
/// that it records such faults too. The paths are therefore taken as they are given, whether they are sound or not.
/// </summary>
internal static class LogFileCheck
{
    public static void Run(string log, IEnumerable<string> named)
    {
        bool existed = Posix.Identify(log) is not null;
        bool holdsTable = StorageFaults.Guard(log, () => CreateAndInspect(log));
        if (Posix.Identify(log) is not { IsRegular: true } identity)
            return;
        string? clash = named.FirstOrDefault(path =>
            Posix.Identify(path == "-" ? "/dev/stdin" : path)?.Node == identity.Node
        );
        if (clash is null && !holdsTable)
            return;
        if (!existed)
            File.Delete(log);
        throw Fault.Usage(
            clash is null
                ? $"--log-file: {log} holds a table, not a log. Give the log another name."
                : $"--log-file: {log} is also an input or an output. Give the log another name."
        );
    }

    /// <summary>Serilog would pass over a file that it cannot open. Returns whether it seems to hold a table.</summary>
    private static bool CreateAndInspect(string path)
    {
        using var file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
        byte[] start = new byte[file.CanSeek ? Math.Min(file.Length, 4) : 0];
        file.ReadExactly(start);
        return start is not ([] or [(byte)'{', (byte)'"', (byte)'@', _] or [_, _, (byte)':', _])
            && Format.Stem(path) != path
            && !path.EndsWith(".txt", StringComparison.Ordinal);
    }

    public static string[] InInput(string name) => Leniently(() => Location.Of(name).FilesOnDisk);

    /// <summary>A job file or a work folder, and the paths in it.</summary>
    public static string[] InJobs(string path) => [path, .. Leniently(() => PathsIn(path))];

    private static IEnumerable<string> PathsIn(string path)
    {
        if (Directory.Exists(path) && new WorkFolder(path).Read() is var work)
            return JobFile.PathsIn(work.Job, work.Folder);

        // A pipe can be read only once.
        return Posix.Identify(path) is { IsRegular: true } ? JobFile.PathsIn(path) : [];
    }

    private static string[] Leniently(Func<IEnumerable<string>> list)
    {
        try
        {
            return [.. list()];
        }
        catch (Exception e) when (e is Fault or IOException or UnauthorizedAccessException)
        {
            // The command meets the same fault, and logs it.
            return [];
        }
    }
}
