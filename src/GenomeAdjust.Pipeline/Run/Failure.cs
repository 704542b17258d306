using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Frames;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Run;

internal enum ExitCode
{
    Done = 0,
    Bug = 1,
    Usage = 2,
    BadData = 3,
    Storage = 4,
}

/// <summary>What the user is told of a failure.</summary>
internal sealed record Failure(ExitCode Code, string Message)
{
    public static Failure Of(Exception exception)
    {
        (ExitCode code, string message) = OnCommandLine(exception);
        return new(code, OptionSpelling.Reword(message));
    }

    private static Failure OnCommandLine(Exception exception) =>
        exception switch
        {
            Fault { Kind: FaultKind.Usage } => new(ExitCode.Usage, exception.Message),
            Fault { Kind: FaultKind.BadData } => new(ExitCode.BadData, exception.Message),
            Fault or IOException or UnauthorizedAccessException => new(ExitCode.Storage, exception.Message),
            TaskFailure task => new(task.Code, task.Message),
            AggregateException
            or LinkBroken
            or TypeInitializationException
            or TaskSchedulerException when exception.InnerException is { } cause => OnCommandLine(cause),
            OutOfMemoryException => new(
                ExitCode.Storage,
                "The system has no more memory or threads to give. Set --memory to what is really free, so that the "
                    + "job spills to disk, or raise ulimit -u."
            ),
            _ => new(ExitCode.Bug, $"{exception.GetType().Name}: {exception.Message} This is a bug; -v shows where."),
        };
}

/// <summary>A task in another process has failed, and this one is to end with the same exit code.</summary>
internal sealed class TaskFailure(ExitCode code, string message) : Exception(message)
{
    public ExitCode Code => code;
}
