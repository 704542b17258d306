using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.PermutedRuns;

/// <summary>
/// The permuted rows of a shard, in the families of the real ones. Those above every real p-value, and those of a group
/// that the real run lacks, are never counted and so need no sort.
/// </summary>
internal sealed class PermutedRows(RowValues<double> stored, StoredLabels? groups, double largestReal)
    : RoundInput(stored.Rows)
{
    /// <summary>The real family of each group, or -1.</summary>
    public required int[] RealFamilies { get; init; }

    public override void ReadKeys(long firstRow, Span<double> keys)
    {
        stored.Read(firstRow, keys);
        Doubles.KeepBelow(keys, Math.BitIncrement(largestReal));
        if (groups is null)
            return;
        using Scratch<int> buffer = Scratch.Of<int>(keys.Length);
        Span<int> families = buffer.Span;
        Translate(firstRow, families);
        for (int row = 0; families[row..].IndexOf(-1) is >= 0 and var distance; row++)
            keys[row += distance] = double.NaN;
    }

    public override void ReadFamilies(long firstRow, Span<int> families)
    {
        Translate(firstRow, families);
        families.Replace(-1, 0);
    }

    public override void Release(long firstRow, int count)
    {
        stored.Release(firstRow, count);
        groups?.Release(firstRow, count);
    }

    private void Translate(long firstRow, Span<int> families)
    {
        groups!.Read(firstRow, families);
        foreach (ref int family in families)
            family = family < 0 ? -1 : RealFamilies[family];
    }
}
