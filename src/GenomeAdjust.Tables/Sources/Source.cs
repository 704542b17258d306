using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Tables.Sources;

/// <summary>
/// The bytes of an input, which can be read in any ranges and any number of times. Every reader of a format works
/// through this, so another kind of storage needs only its own source.
/// </summary>
internal abstract class Source(string name, FileIdentity identity) : IDisposable
{
    private Source? derived;

    /// <summary>The path as the user gave it, or "standard input".</summary>
    public string Name => name;

    /// <summary>Which bytes these were when the job began.</summary>
    public FileIdentity Identity => identity;

    public long Length => identity.Length;

    /// <summary>Whether its bytes come over a network, so that reading them again is worth avoiding.</summary>
    public virtual bool IsDistant => false;

    /// <summary>The memory that fetching ahead takes.</summary>
    public virtual long BytesPerThread => 0;

    /// <summary>A source is opened anew for each read, so that a job may have more inputs than open files.</summary>
    public abstract SourceReader Open();

    /// <summary>Throws where the bytes are no longer those of <see cref="Identity"/>.</summary>
    public virtual void CheckUnchanged() { }

    /// <summary>The same after a pass, for a source whose reads could not tell.</summary>
    public virtual void CheckAfterReading() => CheckUnchanged();

    /// <summary>Says that a range will soon be read, so that a distant source can fetch it at once.</summary>
    public virtual void Expect(ByteRange range) { }

    /// <summary>Passes on the steps of a pass, while a distant source fetches what the next ones will read.</summary>
    /// <param name="steps">Such as the row groups.</param>
    /// <param name="ranges">What a step reads.</param>
    /// <param name="takesAll">False where the caller may stop after the first step.</param>
    public virtual IEnumerable<T> Expecting<T>(
        IEnumerable<T> steps,
        Func<T, IEnumerable<ByteRange>> ranges,
        bool takesAll
    ) => steps;

    /// <summary>Fewer bytes are returned where the source ends first.</summary>
    public byte[] Read(long offset, int length)
    {
        using SourceReader reader = Open();
        byte[] bytes = new byte[Math.Min(length, Length - offset)];
        reader.Read(offset, bytes);
        return bytes;
    }

    /// <summary>
    /// A fault in the content. A file that is being rewritten looks damaged too, so that is ruled out first.
    /// </summary>
    public Fault Bad(string place, string problem, Exception? cause = null)
    {
        CheckUnchanged();
        return Fault.BadData($"{Name}{(place.Length > 0 ? ", " : "")}{place}: {problem}", cause);
    }

    /// <summary>
    /// Another form of this input, such as a sheet as text. Call it once: the result is disposed with this one.
    /// </summary>
    public Source Derive(string tempFolder, Action<Sink> write) => derived = SpooledSource.Of(Name, tempFolder, write);

    public virtual void Dispose() => derived?.Dispose();
}

internal readonly record struct ByteRange(long Offset, long Length)
{
    public long End => Offset + Length;
}

/// <summary>An open source.</summary>
internal abstract class SourceReader : IDisposable
{
    /// <summary>Fills the destination. The range must lie within the source.</summary>
    public abstract void Read(long offset, Span<byte> destination);

    public abstract void Dispose();
}
