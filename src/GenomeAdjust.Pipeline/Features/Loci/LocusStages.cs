using GenomeAdjust.Engine;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>Lists the variants in each shard, clumps those of all, and fetches the rows of the leads.</summary>
internal sealed class LocusStages(double threshold, long distance) : IScans, IFollows
{
    public const string Name = "loci";

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        [new PlacesInScan(plan, threshold), new LikelyHits(Name, threshold)];

    IEnumerable<Stage<AdjustedRows>> IFollows.StagesAfter(JobPlan plan) =>
        [
            Stage.ByShard<AdjustedRows>("loci-list", (rows, shard) =>
                new LocusSearch(rows, threshold, distance).List(shard)
            ),
            Stage.Once<AdjustedRows>("loci-clump", rows => new LocusSearch(rows, threshold, distance).Clump()),
            Stage.ByShard<AdjustedRows>("loci-leads", FetchLeads),
        ];

    /// <summary>A lead is ranked by the place of its locus among all.</summary>
    private static void FetchLeads(AdjustedRows rows, Shard shard)
    {
        Clump[] loci = FoundLoci.Of(rows)!.All;
        int[] numbers = [.. Enumerable.Range(0, loci.Length).Where(locus => loci[locus].Lead.Shard == shard.Index)];
        double[] places = Array.ConvertAll(numbers, locus => (double)loci[locus].Lead.Row);
        KeySort.SortInPlace(places, numbers);
        int Before(long row) => SortedKeys.CountBelow(places, row);
        new RowFetch(rows, shard, Name).Run(
            (batch, chosen) =>
            {
                foreach (int locus in numbers.AsSpan(Before(batch.FirstRow)..Before(batch.FirstRow + batch.Rows)))
                    chosen.Add(new Hit(locus, loci[locus].Lead.Row, locus));
            }
        );
    }
}
