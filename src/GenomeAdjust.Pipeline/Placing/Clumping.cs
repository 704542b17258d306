namespace GenomeAdjust.Pipeline.Placing;

/// <summary>A test that may lead a locus or a family.</summary>
/// <param name="Key">Its p-value.</param>
/// <param name="Position">In base pairs.</param>
/// <param name="Row">Within its shard.</param>
/// <param name="Shard">The index of that.</param>
/// <param name="Chromosome">A number that rises in the order of the chromosomes.</param>
/// <param name="Family">That of its group.</param>
/// <param name="Column">The index of its p column.</param>
internal readonly record struct Variant(
    double Key,
    long Position,
    long Row,
    int Shard,
    int Chromosome,
    int Family,
    int Column
)
{
    /// <summary>The size of its z, where the p-value is too small for its writer. Otherwise 0.</summary>
    public double Strength { get; init; }

    /// <summary>
    /// The smaller p-value first, then the larger z, then by place. Only rows that share all go by the order of the
    /// input.
    /// </summary>
    public static int BestFirst(Variant a, Variant b) =>
        a.Key != b.Key
            ? a.Key.CompareTo(b.Key)
            : (b.Strength, a.Chromosome, a.Position, a.Column, a.Shard, a.Row).CompareTo(
                (a.Strength, b.Chromosome, b.Position, b.Column, b.Shard, b.Row)
            );
}

/// <summary>A lead variant, and what has joined it.</summary>
/// <param name="Lead">Its best test.</param>
/// <param name="Start">The least position among its tests.</param>
/// <param name="End">The largest.</param>
/// <param name="Variants">How many rows they come from.</param>
/// <param name="TrueDiscoveries">At least so many of its tests are true, where Simes' test is valid.</param>
/// <param name="TrueDiscoveriesRobust">The same under any dependence, where that was asked for.</param>
internal readonly record struct Clump(
    Variant Lead,
    long Start,
    long End,
    long Variants,
    long TrueDiscoveries,
    long TrueDiscoveriesRobust
);

/// <summary>Window clumping, as Open Targets does it. It knows nothing of linkage disequilibrium.</summary>
internal static class Clumping
{
    public const double GenomeWide = 5e-8;
    public const long UsualDistance = 500_000;

    /// <summary>
    /// Gathers the variants of one chromosome and family, which come best first. Each leads a locus unless an earlier
    /// lead is less than the distance away, and otherwise joins the best such lead. Within one of the regions, the best
    /// variant does so, and all others follow it.
    /// </summary>
    /// <returns>The locus of each variant. They are numbered from 0, in the order of their leads.</returns>
    public static IEnumerable<int> Gather(IEnumerable<long> positions, long distance, Region[]? regions = null)
    {
        // Leads are at least the distance apart, so a window of that width holds at most one.
        Dictionary<long, (long Position, int Locus)> leads = [];
        Dictionary<Region, int> ofRegions = [];
        foreach (long position in positions)
        {
            Region? region = regions?.FirstOrDefault(one => one.Holds(position));
            if (region is not null && ofRegions.TryGetValue(region, out int settled))
            {
                yield return settled;
                continue;
            }
            int best = leads.Count;
            for (long window = position / distance - 1; window <= position / distance + 1; window++)
            {
                if (leads.TryGetValue(window, out var lead) && Math.Abs(lead.Position - position) < distance)
                    best = Math.Min(best, lead.Locus);
            }
            if (best == leads.Count)
                leads[position / distance] = (position, best);
            if (region is not null)
                ofRegions[region] = best;
            yield return best;
        }
    }
}
