using GenomeAdjust.Learning;
using GenomeAdjust.Methods.PermutedRuns;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.PermutedRuns;

/// <summary>How some p-values are spread.</summary>
/// <param name="Reach">Their number, and the largest.</param>
/// <param name="Cells">Those in each of the <see cref="PCells"/>.</param>
internal sealed record Profile(Reach Reach, long[] Cells)
{
    private static readonly Finding<Profile> Found = new(
        new("profile", RunJson.Default.Profile),
        Of([]),
        (first, later) => new(first.Reach.Plus(later.Reach), [.. first.Cells.Zip(later.Cells, (a, b) => a + b)])
    );

    public static ScanPart Scan() => Found.Scan(_ => (batch, _) => Of(batch.Keys[0].Span));

    public static Profile Of(ScannedRows rows) => rows.Found(Found);

    public static Profile Of(ReadOnlySpan<double> keys)
    {
        var finder = new PCells.Finder();
        long[] cells = new long[PCells.Count];
        foreach (double key in keys)
        {
            if (!double.IsNaN(key))
                cells[finder.CellOf(key)]++;
        }
        return new(new(cells.Sum(), KeyExtent.Of(keys).Largest), cells);
    }

    /// <summary>So many at least lie above a key.</summary>
    public long Above(double key) => Cells[(new PCells.Finder().CellOf(key) + 1)..].Sum();
}
