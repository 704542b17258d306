using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Tables.Replacing;

namespace GenomeAdjust.Cli.Hosting;

/// <summary>
/// The runtime's own threads can run out of memory too, as when the pool cannot start another. Nothing catches that,
/// and the process would abort without a reason.
/// </summary>
internal static partial class Exhaustion
{
    public static void EndsWithMessage()
    {
        if (!OperatingSystem.IsWindows())
            ExceptionHandling.SetUnhandledExceptionHandler(End);
    }

    /// <summary>The message and the exit take no memory.</summary>
    private static bool End(Exception failure)
    {
        if (failure.GetBaseException() is not OutOfMemoryException)
            return false;
        ReadOnlySpan<byte> message = "error: The system has no more memory or threads. See ulimit -v and -u.\n"u8;
        _ = Write(2, message, message.Length);
        try
        {
            Staging.RemoveAllAndClose();
        }
        catch (OutOfMemoryException)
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
