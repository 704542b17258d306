using GenomeAdjust.Engine.Store;
using GenomeAdjust.Groups;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>
/// One way in which a job calls rows significant: where a key is at most a limit. NaN lets no row pass.
/// </summary>
/// <param name="PColumn">The index of the p column.</param>
/// <param name="Method">The index of the method whose results are compared; null for the raw p-values.</param>
/// <param name="Level">The limit, or the largest of any family.</param>
internal sealed record Verdict(int PColumn, int? Method, double Level)
{
    /// <summary>The limit of each family, where they differ.</summary>
    public double[]? Limits { get; init; }

    public double Limit(int family) => Limits?[family] ?? Level;
}

/// <summary>Applies a verdict to the rows of a shard, from any thread.</summary>
internal sealed class ShardVerdict(AdjustedRows rows, Shard shard, Verdict verdict)
{
    private readonly StoredLabels? groups = verdict.Limits is null ? null : rows.Groups(shard);

    /// <summary>Starts a pass over the keys that are compared. The reader takes a first row.</summary>
    public Action<long, Span<double>> OpenKeys() =>
        verdict.Method is { } method
            ? rows.Results(shard, verdict.PColumn, method).Read
            : rows.Keys(shard, verdict.PColumn).Read;

    /// <summary>Writes 1 for each significant row, and 0 for the others.</summary>
    public void Mark(long firstRow, ReadOnlySpan<double> keys, Span<byte> passes)
    {
        double level = verdict.Level;
        for (int row = 0; row < keys.Length; row++)
            passes[row] = keys[row] <= level ? (byte)1 : (byte)0;
        if (groups is null || !passes.Contains((byte)1))
            return;
        using Scratch<int> families = Scratch.Of<int>(keys.Length);
        groups.Read(firstRow, families.Span);
        for (int row = 0; row < keys.Length; row++)
        {
            if (passes[row] == 1 && !(keys[row] <= verdict.Limit(families.Span[row])))
                passes[row] = 0;
        }
    }

    /// <summary>For each family, the rows that pass.</summary>
    public DiscoveryCount[] Count()
    {
        int column = verdict.PColumn;
        var significant = new DiscoveryCount[rows.Main[column].Families];
        Array.Fill(significant, DiscoveryCount.None);
        RowValues<double> keys = rows.Keys(shard, column);
        StoredLabels? labels = rows.Groups(shard);
        Action<long, Span<double>> read = OpenKeys();
        rows.Workers.Run(
            double.IsNaN(verdict.Level) ? 0 : keys.Batches,
            batch =>
            {
                (long first, int count) = keys.Batch(batch);
                using Scratch<double> raw = Scratch.Of<double>(count);
                using Scratch<double> adjusted = Scratch.Of<double>(count);
                using Scratch<int> groups = Scratch.Of<int>(count);
                using Scratch<byte> passes = Scratch.Of<byte>(count);
                keys.Read(first, raw.Span);
                read(first, adjusted.Span);
                Mark(first, adjusted.Span, passes.Span);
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
