using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Fetching;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Leads;

/// <summary>
/// The scan notes the best rows of each batch. Each shard chooses among its own, and one task among those of all, so
/// neither the order of the rows nor their division into files matters.
/// </summary>
internal sealed class LeadStages : IScans, IFollows
{
    public const string Name = "leads";

    /// <summary>Those of a shard, and those of the job, best first.</summary>
    private static readonly Slot<Variant> Chosen = new("best-of-families");

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        [new VariantScan(plan, Name, BestRows.Of), new LikelyHits(Name, FewBestRows)];

    IEnumerable<Stage<AdjustedRows>> IFollows.StagesAfter(JobPlan plan) =>
        [
            Stage.ByShard<AdjustedRows>("leads-list", ChooseInShard),
            Stage.Once<AdjustedRows>("leads-choose", ChooseInJob),
            Stage.ByShard<AdjustedRows>("leads-fetch", Fetch),
        ];

    /// <summary>Best first.</summary>
    public static Variant[] Leads(ScannedRows rows) => rows.Once(Name, () => rows.Slots.Get(Chosen).ToArray());

    /// <summary>Where families are interleaved, most lines would be kept in vain.</summary>
    private static ReadOnlySpan<int> FewBestRows(BatchScan batch) =>
        BestRows.Of(batch) is var rows && rows.Length <= batch.Rows / 16 ? rows : [];

    private static void ChooseInShard(AdjustedRows rows, Shard shard)
    {
        var best = new BestOfFamilies(rows.Plan.IsPooled);
        new VariantList(rows, Name).Visit(shard, limit: 1, (_, variants) => best.Offer(variants));
        shard.Slots.Put<Variant>(Chosen, best.ToArray());
    }

    private static void ChooseInJob(AdjustedRows rows)
    {
        var best = new BestOfFamilies(rows.Plan.IsPooled);
        foreach (Shard shard in rows.Shards)
            best.Offer(shard.Slots.Get(Chosen).ToArray());
        Variant[] leads = best.ToArray();
        Array.Sort(leads, Variant.BestFirst);
        rows.Slots.Put<Variant>(Chosen, leads);
    }

    private static void Fetch(AdjustedRows rows, Shard shard)
    {
        Variant[] leads = Leads(rows);
        new VariantList(rows, Name).Fetch(shard, leads.Length, lead => leads[lead]);
    }

    private sealed class BestOfFamilies(bool isPooled)
    {
        private readonly Dictionary<long, Variant> best = [];

        public void Offer(IEnumerable<Variant> variants)
        {
            lock (best)
            {
                foreach (Variant variant in variants)
                {
                    long family = (isPooled ? 0 : (long)variant.Column << 32) + variant.Family;
                    if (!best.TryGetValue(family, out Variant before) || Variant.BestFirst(variant, before) < 0)
                        best[family] = variant;
                }
            }
        }

        public Variant[] ToArray() => [.. best.Values];
    }
}
