using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>The significant rows of a group, or of all groups.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Cutoff">The largest raw p-value among them, or NaN.</param>
internal readonly record struct DiscoveryCount(long Count, double Cutoff)
{
    public static DiscoveryCount None => new(0, double.NaN);

    public DiscoveryCount Plus(DiscoveryCount other) =>
        new(Count + other.Count, double.MaxNumber(Cutoff, other.Cutoff));

    public static DiscoveryCount Sum(IEnumerable<DiscoveryCount> parts) =>
        parts.Aggregate(None, (sum, part) => sum.Plus(part));

    /// <summary>For each family, the rows of a shard that a method finds significant.</summary>
    public static DiscoveryCount[] Find(AdjustedRows rows, Shard shard, int column, int method)
    {
        var verdict = new ShardVerdict(rows, shard, rows.Verdict(column, method));
        var significant = new DiscoveryCount[rows.Main[column].Families];
        Array.Fill(significant, None);
        RowValues<double> keys = rows.Keys(shard, column);
        StoredLabels? labels = rows.Groups(shard);
        Action<long, Span<double>> read = verdict.OpenKeys();
        rows.Workers.Run(
            double.IsNaN(rows.Verdict(column, method).Level) ? 0 : keys.Batches,
            batch =>
            {
                (long first, int count) = keys.Batch(batch);
                using Scratch<double> raw = Scratch.Of<double>(count);
                using Scratch<double> adjusted = Scratch.Of<double>(count);
                using Scratch<int> groups = Scratch.Of<int>(count);
                using Scratch<byte> passes = Scratch.Of<byte>(count);
                keys.Read(first, raw.Span);
                read(first, adjusted.Span);
                verdict.Mark(first, adjusted.Span, passes.Span);
                groups.Span.Clear();
                labels?.Read(first, groups.Span);
                lock (significant)
                {
                    for (int row = 0; passes.Span[row..].IndexOf((byte)1) is >= 0 and var distance; row++)
                    {
                        ref DiscoveryCount own = ref significant[groups.Span[row += distance]];
                        own = own.Plus(new(1, raw.Span[row]));
                    }
                }
            }
        );
        return significant;
    }
}
