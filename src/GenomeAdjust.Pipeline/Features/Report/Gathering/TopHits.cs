using System.Numerics;
using GenomeAdjust.Pipeline.Placing;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>
/// Finds the smallest p-values of a shard, from any thread. Of variants it keeps only the best in each short stretch of
/// a chromosome, so that one peak cannot crowd out the others. Of equal ones, the earlier rows are kept.
/// </summary>
internal sealed class TopHits
{
    /// <summary>Few, because naming a hit can cost the decoding of a whole row group of text.</summary>
    public const int Shown = 10;

    private const int StretchesPerDistance = 16;

    /// <summary>
    /// A lead can take in the stretches within the distance on both sides, so this many leave enough leads.
    /// </summary>
    private const int StretchesKept = Shown * 2 * (StretchesPerDistance + 1);

    private static readonly IComparer<TopHit> BestFirst = Comparer<TopHit>.Create(
        (a, b) => (a.Key, a.Input, a.Row).CompareTo((b.Key, b.Input, b.Row))
    );

    private readonly Lock gate = new();

    /// <summary>Best first. The array is replaced, and never changed.</summary>
    public TopHit[] Kept { get; private set; } = [];

    /// <summary>
    /// The hits that are shown, given those of all shards in order: the leads of <c>--loci</c> where it found any, and
    /// otherwise the best that no better lead takes in.
    /// </summary>
    public static TopHit[] Leads(IEnumerable<TopHit> all)
    {
        TopHit[] hits = [.. all.OrderBy(hit => hit.Key)];
        if (hits.Any(hit => hit.Locus is not null))
            return [.. hits.Where(hit => hit.Locus is not null).OrderBy(hit => hit.Locus)];
        HashSet<TopHit> taken =
        [
            .. from same in hits.Where(hit => hit.Chromosome is not null)
                .DistinctBy(StretchOf)
                .GroupBy(hit => hit.Chromosome)
            let loci = Clumping.Gather(same.Select(hit => hit.Position), Clumping.UsualDistance)
            from lead in same.Zip(loci).DistinctBy(hit => hit.Second)
            select lead.First,
        ];
        return [.. hits.Where(hit => hit.Chromosome is null || taken.Contains(hit)).Take(Shown)];
    }

    /// <param name="keys">Those of some rows of an input.</param>
    /// <param name="variants">Their places, where they are variants.</param>
    /// <param name="input">The index of the input in the shard.</param>
    /// <param name="firstRow">Within the input.</param>
    /// <param name="name">Is given each row that may be kept, and its place among the keys.</param>
    public void Offer(
        ReadOnlySpan<double> keys,
        Places? variants,
        int input,
        long firstRow,
        Action<TopHit, int>? name = null
    )
    {
        int room = variants is null ? Shown : StretchesKept;
        double limit = double.PositiveInfinity;
        if (Kept is [.., var worst] kept && kept.Length >= room)
            limit =
                (input, firstRow).CompareTo((worst.Input, worst.Row)) > 0 ? worst.Key : Math.BitIncrement(worst.Key);

        List<TopHit> own = [];
        for (int row = -1; (row = NextBelow(limit, keys, row + 1)) < keys.Length;)
        {
            string? chromosome = variants?.ChromosomeOf(row);
            var hit = new TopHit(keys[row], input, firstRow + row)
            {
                Chromosome = chromosome,
                Position = chromosome is null ? 0 : (long)variants!.Positions[row],
            };
            if (own is not [.., var last] || StretchOf(last) != StretchOf(hit))
                own.Add(hit);
            else if (hit.Key < last.Key)
                own[^1] = hit;
            if (own.Count >= 2 * room && (own = Best(own, room)).Count == room)
                limit = own[^1].Key;
        }
        if ((own = Best(own, room)) is [])
            return;
        own.ForEach(hit => name?.Invoke(hit, (int)(hit.Row - firstRow)));
        lock (gate)
            Kept = [.. Best([.. Kept, .. own], Kept.Length > Shown ? StretchesKept : room)];
    }

    private static List<TopHit> Best(List<TopHit> hits, int count)
    {
        hits.Sort(BestFirst);
        return [.. hits.DistinctBy(StretchOf).Take(count)];
    }

    /// <summary>A row without a place is a stretch of its own.</summary>
    private static (string? Chromosome, int Input, long Number) StretchOf(TopHit hit) =>
        hit.Chromosome is null
            ? (null, hit.Input, hit.Row)
            : (hit.Chromosome, 0, hit.Position / (Clumping.UsualDistance / StretchesPerDistance));

    private static int NextBelow(double limit, ReadOnlySpan<double> keys, int row)
    {
        Vector<double> limits = new(limit);
        int width = Vector<double>.Count;
        while (row + width <= keys.Length && !Vector.LessThanAny(new(keys[row..]), limits))
            row += width;
        while (row < keys.Length && !(keys[row] < limit))
            row++;
        return row;
    }
}
