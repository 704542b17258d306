using GenomeAdjust.Engine.Store;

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
}
