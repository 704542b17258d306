namespace GenomeAdjust.Engine.Store;

/// <summary>
/// Counts the scratch buffers that some work has taken and not returned. They lie outside the garbage collector's heap,
/// so one that is forgotten stays for good. A ledger follows its work across threads, and sees no other.
/// </summary>
internal sealed class BufferLedger
{
    private static readonly AsyncLocal<BufferLedger?> Open = new();
    private int outstanding;

    public static BufferLedger? Current => Open.Value;

    /// <summary>Runs the work, and returns the number of buffers that it kept.</summary>
    public static int CountKept(Action work)
    {
        BufferLedger? outer = Open.Value;
        var ledger = Open.Value = new BufferLedger();
        try
        {
            work();
            return ledger.outstanding;
        }
        finally
        {
            Open.Value = outer;
        }
    }

    public void Taken() => Interlocked.Increment(ref outstanding);

    public void Returned() => Interlocked.Decrement(ref outstanding);
}
