using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>How loci are made.</summary>
/// <param name="Threshold">The largest p-value in one.</param>
/// <param name="Distance">A variant joins a better lead that is nearer than this.</param>
/// <param name="Regions">The variants of each of these lie in one locus.</param>
/// <param name="AskedBy">For messages.</param>
internal sealed record LocusRule(double Threshold, long Distance, Region[] Regions, Option AskedBy);

/// <summary>Lists the variants in each shard, clumps those of all, and fetches the rows of the leads.</summary>
internal sealed class LocusStages(LocusRule rule) : IScans, IFollows
{
    public const string Name = "loci";

    /// <summary>Genomic control can only make fewer rows reach the threshold.</summary>
    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        [new VariantScan(plan, Name, Reaching) { NeededBy = rule.AskedBy }, new LikelyHits(Name, Reaching)];

    IEnumerable<Stage<AdjustedRows>> IFollows.StagesAfter(JobPlan plan) =>
        [
            Stage.ByShard<AdjustedRows>("loci-list", (rows, shard) => new LocusSearch(rows, rule).List(shard)),
            Stage.Once<AdjustedRows>("loci-clump", rows => new LocusSearch(rows, rule).Clump()),
            Stage.ByShard<AdjustedRows>("loci-leads", FetchLeads),
        ];

    private static void FetchLeads(AdjustedRows rows, Shard shard)
    {
        Clump[] loci = FoundLoci.Of(rows)!.All;
        new VariantList(rows, Name).Fetch(shard, loci.Length, locus => loci[locus].Lead);
    }

    private ReadOnlySpan<int> Reaching(BatchScan batch) => batch.RowsUpTo(rule.Threshold);
}
