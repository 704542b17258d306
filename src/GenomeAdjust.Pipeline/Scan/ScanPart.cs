using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>
/// Something that the scan takes from the rows beside their p-values. A part serves one scan of one shard. Most are
/// made by a <see cref="Covariate"/>, a <see cref="Finding{T}"/> or a <see cref="Labelling"/>.
/// </summary>
internal abstract class ScanPart : IDisposable
{
    /// <summary>
    /// Finds its columns in an input, and throws where one is lacking. Returns what reads a batch of that input on any
    /// thread, or null where there is nothing to read.
    /// </summary>
    public abstract Action<BatchScan>? Bind(InputColumns columns);

    /// <summary>The same for a part that leaves rows out of the tests, as a condition of <c>--where</c> does.</summary>
    public virtual Action<Batch, Selected>? BindFilter(InputColumns columns) => null;

    /// <summary>Is called for every batch after it was read, in the order of the rows.</summary>
    public virtual void Merge(Slots shard, int batch) { }

    public virtual void Save(Slots shard) { }

    public virtual void Dispose() { }
}
