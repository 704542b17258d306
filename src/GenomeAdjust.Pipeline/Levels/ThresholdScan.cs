using GenomeAdjust.Engine.Store;
using GenomeAdjust.Groups;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Levels;

/// <summary>
/// GTEx's rule: each group's threshold on raw p is a quantile of its beta distribution. The thresholds need nothing of
/// the rows, so the scan itself decides them.
/// </summary>
internal sealed class ThresholdScan(GroupTable table, AcrossGroups across) : ScanPart
{
    /// <summary>For a shard: the groups that have significant rows in it.</summary>
    private static readonly Slot<GroupCount> Counted = new("below-threshold");

    private readonly double[] limits = [.. Enumerable.Range(0, table.Count).Select(across.Limit)];
    private readonly Dictionary<int, DiscoveryCount> counts = [];

    /// <summary>For each group of the table, what the scan found.</summary>
    public static DiscoveryCount[] Found(ScannedRows rows, int groups)
    {
        DiscoveryCount[] all = [.. Enumerable.Repeat(DiscoveryCount.None, groups)];
        foreach ((int group, DiscoveryCount own) in rows.Shards.SelectMany(shard => shard.Slots.Get(Counted).ToArray()))
            all[group] = all[group].Plus(own);
        return all;
    }

    public override Action<BatchScan> Bind(InputColumns columns) =>
        batch =>
        {
            Decide(batch);
            ReadOnlySpan<double> keys = batch.Keys[0].Span;
            lock (counts)
            {
                foreach ((int row, int group) in batch.Discoveries)
                    counts[group] = counts.GetValueOrDefault(group, DiscoveryCount.None).Plus(new(1, keys[row]));
            }
        };

    public override void Save(Slots shard) =>
        shard.Put<GroupCount>(Counted, [.. counts.Select(count => new GroupCount(count.Key, count.Value))]);

    private double Limit(int group) => group < 0 ? double.NaN : limits[group];

    private void Decide(BatchScan batch)
    {
        (DistinctValues labels, ReadOnlyMemory<LabelRun> runs) = batch.Groups!;
        int[] groups = [.. Enumerable.Range(0, labels.Count).Select(label => table.Find(labels[label]))];
        ReadOnlySpan<double> keys = batch.Keys[0].Span;
        int start = 0;
        foreach ((int end, int label) in runs.Span)
        {
            double limit = label < 0 ? double.NaN : Limit(groups[label]);
            for (int row = double.IsNaN(limit) ? end : start; row < end; row++)
            {
                if (keys[row] <= limit)
                    batch.Discoveries.Add(new(row, groups[label]));
            }
            start = end;
        }
    }

    private readonly record struct GroupCount(int Group, DiscoveryCount Rows);
}
