using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Sources;

/// <summary>Turns a failure of the file system into a message that names the input or output it belongs to.</summary>
internal static class StorageFaults
{
    public static T Guard<T>(string output, Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception e) when (Include(e))
        {
            throw CannotWrite(output, e);
        }
    }

    public static void Guard(string output, Action write) =>
        Guard(
            output,
            () =>
            {
                write();
                return 0;
            }
        );

    /// <summary>.NET reports a file past <c>ulimit -f</c> as an argument out of range.</summary>
    public static bool Include(Exception e) =>
        e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static Fault CannotWrite(string output, Exception cause) =>
        Fault.Storage(
            $"Cannot write {output}: "
                + cause switch
                {
                    UnauthorizedAccessException => "permission denied.",
                    DirectoryNotFoundException => "its folder does not exist. Create it first.",
                    ArgumentOutOfRangeException => "the file is larger than this system or its limits allow.",
                    _ => $"{cause.Message.Split(" : ")[0].TrimEnd('.')}.",
                },
            cause
        );

    public static Fault CannotRead(string input, Exception cause) =>
        Fault.Storage(
            $"Cannot read {input}: {(cause is UnauthorizedAccessException ? "permission denied." : cause.Message)}",
            cause
        );

    public static Fault Changed(string input) =>
        Fault.Storage($"{input} changed while it was being read. Run again once it is complete.");
}
