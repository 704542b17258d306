using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Groups;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>
/// GTEx's rule: each group's threshold on raw p is a quantile of its beta distribution. The thresholds need nothing of
/// the rows, so the scan itself decides them.
/// </summary>
internal sealed class PermutationThresholds
{
    /// <summary>For a shard: the groups that have significant rows in it.</summary>
    private static readonly Slot<GroupDiscoveries> Counted = new("below-threshold");

    private readonly GroupTable table;
    private readonly double[] limits;

    public PermutationThresholds(GroupTable table, AcrossGroups across, Workers workers)
    {
        this.table = table;
        Values = across.Thresholds(group => table.Fits![group], workers);
        limits = [.. Values.Select(across.LimitBelow)];
    }

    /// <summary>For each group of the table.</summary>
    public double[] Values { get; }

    public ScanPart Scan() => new Part(this);

    public Verdict Verdict(ScannedRows rows) =>
        new(PColumn: 0, Method: null, limits.Aggregate(double.MaxNumber))
        {
            Limits = [.. table.GroupOfEachFamily(rows).Select(Limit)],
        };

    /// <summary>For each group of the table, what the scan found.</summary>
    public DiscoveryCount[] Significant(ScannedRows rows)
    {
        DiscoveryCount[] all = [.. Enumerable.Repeat(DiscoveryCount.None, table.Count)];
        foreach (
            (int group, DiscoveryCount some) in rows.Shards.SelectMany(shard => shard.Slots.Get(Counted).ToArray())
        )
            all[group] = all[group].Plus(some);
        return all;
    }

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

    private readonly record struct GroupDiscoveries(int Group, DiscoveryCount Rows);

    private sealed class Part(PermutationThresholds thresholds) : ScanPart
    {
        private readonly Dictionary<int, DiscoveryCount> counts = [];

        public override Action<BatchScan> Bind(InputColumns columns) =>
            batch =>
            {
                thresholds.Decide(batch);
                ReadOnlySpan<double> keys = batch.Keys[0].Span;
                lock (counts)
                {
                    foreach ((int row, int group) in batch.Discoveries)
                        counts[group] = counts.GetValueOrDefault(group, DiscoveryCount.None).Plus(new(1, keys[row]));
                }
            };

        public override void Save(Slots shard) =>
            shard.Put<GroupDiscoveries>(Counted, [.. counts.Select(count => new GroupDiscoveries(count.Key, count.Value))]);
    }
}
