using System.Collections.Concurrent;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>
/// A small record that each batch adds to, such as a count. <see cref="ScannedRows.Found"/> gives the job's.
/// </summary>
/// <param name="Slot">Where a shard's is kept.</param>
/// <param name="None">That of no rows.</param>
/// <param name="Plus">Joins those of earlier and of later rows, and changes neither.</param>
internal sealed record Finding<T>(RecordSlot<T> Slot, T None, Func<T, T, T> Plus)
{
    /// <summary>Finds this in a batch. It is also given what some of the earlier batches have found.</summary>
    public delegate T Finder(BatchScan batch, T before);

    /// <summary><paramref name="bind"/> returns null for an input in which there is nothing to find.</summary>
    public ScanPart Scan(Func<InputColumns, Finder?> bind) => new Part(this, bind);

    private sealed class Part(Finding<T> finding, Func<InputColumns, Finder?> bind) : ScanPart
    {
        private readonly ConcurrentDictionary<int, T> unmerged = [];
        private T merged = finding.None;

        public override Action<BatchScan>? Bind(InputColumns columns) =>
            bind(columns) is { } find ? batch => unmerged[batch.Number] = find(batch, merged) : null;

        public override void Merge(Slots shard, int batch)
        {
            if (unmerged.TryRemove(batch, out T? found))
                merged = finding.Plus(merged, found);
        }

        public override void Save(Slots shard) => shard.Put(finding.Slot, merged);
    }
}
