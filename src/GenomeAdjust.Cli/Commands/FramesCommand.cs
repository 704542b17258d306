using System.Runtime.InteropServices;
using GenomeAdjust.Foreign;
using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Tables.Frames;
using GenomeAdjust.Tables.Replacing;
using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Cli.Commands;

/// <summary>
/// Serves <c>adjust_frame</c> of the Python and R packages, over a socket that is its standard input. It is no part of
/// the command line that users are promised: each package ships the program that it was made for.
/// </summary>
internal static class FramesCommand
{
    public const string Name = "frames";

    /// <summary>A small job takes less time than starting a process, so the next one of a loop is waited for.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    public static int Run(Language language)
    {
        using var stop = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Staging.RemoveAllAndClose());
        using var socket = new FileStream(
            new SafeFileHandle(0, ownsHandle: false),
            FileAccess.ReadWrite,
            bufferSize: 0
        );
        var link = new CallerLink(socket);

        // The caller knocks with one byte. Where this process ends just then, it starts another.
        bool HasKnocked(TimeSpan wait) =>
            Task.Factory.StartNew(socket.ReadByte, TaskCreationOptions.LongRunning) is var knock
            && knock.Wait(wait)
            && knock.Result >= 0;

        try
        {
            for (TimeSpan wait = Timeout.InfiniteTimeSpan; HasKnocked(wait) && FramesOperation.Serve(link, language);)
                wait = Patience;
        }
        catch (LinkBroken broken) when (broken.GetBaseException() is IOException)
        {
            // Nobody is left to be told.
        }
        return (int)ExitCode.Done;
    }
}
