namespace GenomeAdjust.Tables.Messages;

/// <summary>What the user must mend.</summary>
internal enum FaultKind
{
    /// <summary>What was asked for.</summary>
    Usage,

    /// <summary>The content of an input.</summary>
    BadData,

    /// <summary>A file, a disk or the memory.</summary>
    Storage,
}

/// <summary>A failure that the user can mend. The message says where it is and what to do.</summary>
internal class Fault(FaultKind kind, string message, Exception? cause = null) : Exception(message, cause)
{
    public FaultKind Kind => kind;

    public static Fault Usage(string message) => new(FaultKind.Usage, message);

    public static Fault BadData(string message, Exception? cause = null) => new(FaultKind.BadData, message, cause);

    public static Fault Storage(string message, Exception? cause = null) => new(FaultKind.Storage, message, cause);
}
