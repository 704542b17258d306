namespace GenomeAdjust.Engine;

/// <summary>
/// How many rows go into a block (consecutive in the input) and into a range (consecutive in value). Each block has a
/// piece for each range, so n rows in blocks and ranges of s make pieces of s² / n rows.
/// </summary>
/// <param name="Least">The default keeps a range's sort in a core's second-level cache.</param>
/// <param name="Most">What the memory of one thread allows.</param>
/// <param name="Piece">The smallest piece that is worth a read: larger on disk than in memory.</param>
/// <param name="Buckets">A power of two: the steps of a family's outline. 0 rules out every shortcut.</param>
internal sealed record RangeSizes(int Least = 1 << 15, int Most = 1 << 24, int Piece = 128, int Buckets = 1 << 17)
{
    /// <summary>With at most three ranges for every s rows, a range's number then fits 16 bits.</summary>
    public const int MostRanges = 20_000;

    public int For(long rows) =>
        (int)Math.Max(Math.Clamp(Math.Sqrt((double)rows * Piece), Least, Math.Max(Least, Most)), rows / MostRanges + 1);

    /// <summary>One row in this many is sampled: a power of two that leaves each range at least 64.</summary>
    public int SampleStride(long rows) => 1 << int.Log2(Math.Max(1, For(rows) / 64));
}
