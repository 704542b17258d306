using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Tables.Replacing;

namespace GenomeAdjust.Cli.Hosting;

/// <summary>
/// Memory can run out where nothing catches it: on the runtime's own threads, as when the pool cannot start another,
/// and while a failure is being reported. The process would then abort without a reason.
/// </summary>
internal static partial class Exhaustion
{
    /// <summary>Runs a program that reports its own failures, and returns its exit code.</summary>
    public static int Guard(Func<int> program)
    {
        if (OperatingSystem.IsWindows())
            return program();
        ExceptionHandling.SetUnhandledExceptionHandler(e => e.GetBaseException() is OutOfMemoryException && End());
        try
        {
            return program();
        }
        catch (Exception)
        {
            End();
            throw;
        }
    }

    /// <summary>This does not return. The message and the exit take no memory.</summary>
    private static bool End()
    {
        ReadOnlySpan<byte> message = "error: The system has no more memory or threads. See ulimit -v and -u.\n"u8;
        _ = Write(2, message, message.Length);
        try
        {
            Staging.RemoveAllAndClose();
        }
        catch (Exception)
        {
            // The next run to the same output removes what is left.
        }
        Exit((int)ExitCode.Storage);
        return true;
    }

    [LibraryImport("libc", EntryPoint = "write")]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc", EntryPoint = "_exit")]
    private static partial void Exit(int code);
}
