using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Replacing;

/// <summary>
/// An output that takes its place only at <see cref="Commit"/>. Disposing it before that leaves nothing.
/// </summary>
internal abstract class StagedOutput : IDisposable
{
    /// <summary>Where it waits on a disk. Null for a pipe or a bucket.</summary>
    public virtual string? Temporary => null;

    /// <summary>
    /// Finds out now whether the output can be written, and keeps other runs from it where that is possible.
    /// </summary>
    public abstract void Claim();

    /// <summary>The same sink each time.</summary>
    public abstract Sink Open();

    public void Write(Action<Sink> write)
    {
        write(Open());
        Open().Flush();
    }

    public abstract void Commit();

    public abstract void Dispose();
}

/// <summary>The same for a folder of tables.</summary>
internal interface IStagedFolder : IDisposable
{
    string? Temporary { get; }

    void Claim();

    /// <summary>Removes what an earlier run has staged, and takes charge of what this one will.</summary>
    void Clear();

    Sink Open(string file);

    /// <summary>The tables that this program has written there before.</summary>
    Dictionary<string, TableState> OwnTables();

    IEnumerable<string> MarkersOf(string file);

    bool Holds(string file);

    void Commit(Turnover turnover);
}
