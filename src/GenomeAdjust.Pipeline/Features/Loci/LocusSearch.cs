using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>
/// Finds the loci of a job. Each shard lists its tests that reach the threshold, and one task clumps those of all, so
/// neither the order of the rows nor their division into files matters.
/// </summary>
internal sealed class LocusSearch(AdjustedRows rows, LocusRule rule)
{
    /// <summary>A variant, and its locus.</summary>
    private const int BytesPerVariant = 56;

    /// <summary>A locus with its lead, and what finding it or fetching its row takes.</summary>
    private const int BytesPerLocus = 160;

    /// <summary>For a shard: [batch].</summary>
    private static readonly Slot<Variant> Listed = new("variants");

    private readonly VariantList list = new(rows, LocusStages.Name);

    public void List(Shard shard) =>
        list.Visit(shard, rule.Threshold, (batch, variants) =>
            shard.Slots.Put<Variant>(Listed[batch], CollectionsMarshal.AsSpan(variants))
        );

    public void Clump()
    {
        Variant[] variants = Placed(Load());
        int[] holders = ChromosomeNames.Holders(list.Chromosomes, variants, rule.Distance, rows.Plan.Warnings);
        (int, int, int) Stretch(Variant variant) =>
            (rows.Plan.IsPooled ? 0 : variant.Column, variant.Family, holders[variant.Chromosome]);
        Array.Sort(
            variants,
            (a, b) => Stretch(a).CompareTo(Stretch(b)) is not 0 and var order ? order : Variant.BestFirst(a, b)
        );

        Region[][] regionsOf = RegionsOfHolders(holders);
        int[] locusOf = new int[variants.Length];
        int count = 0;
        for (int first = 0, end; first < variants.Length; first = end)
        {
            rows.Workers.Cancellation.ThrowIfCancellationRequested();
            for (end = first; end < variants.Length && Stretch(variants[end]) == Stretch(variants[first]);)
                end++;
            ArraySegment<Variant> near = new(variants, first, end - first);
            int before = count;
            Region[] regions = regionsOf[holders[near[0].Chromosome]];
            foreach (int locus in Clumping.Gather(near.Select(variant => variant.Position), rule.Distance, regions))
                count = Math.Max(count, (locusOf[first++] = before + locus) + 1);
        }
        rows.Plan.Budget.Reserve(
            (long)variants.Length * BytesPerVariant + (long)count * BytesPerLocus,
            $"the {count:N0} loci"
        );

        Array.Sort(locusOf, variants);
        var loci = new Clump[count];
        UnrejectedSets[][] unrejected = [.. rows.Plan.PColumns.Select((_, column) => rows.UnrejectedSets(column))];
        for (int first = 0, end; first < variants.Length; first = end)
        {
            for (end = first; end < variants.Length && locusOf[end] == locusOf[first];)
                end++;
            variants.AsSpan(first..end).Sort(Variant.BestFirst);
            loci[locusOf[first]] = Describe(new(variants, first, end - first), unrejected);
        }
        Array.Sort(loci, (a, b) => Variant.BestFirst(a.Lead, b.Lead));
        new FoundLoci(loci, list.Chromosomes, rule.Threshold).Save(rows.Slots);
    }

    private Region[][] RegionsOfHolders(int[] holders)
    {
        ILookup<int, string> names = holders
            .Zip(list.Chromosomes)
            .ToLookup(one => one.First, one => Chromosome.Holder(one.Second));
        Region[] On(int holder) => Region.Joined(rule.Regions.Where(region => names[holder].Contains(region.Holder)));
        return [.. Enumerable.Range(0, names.Count).Select(On)];
    }

    private Variant[] Placed(Variant[] variants)
    {
        int nowhere = Array.IndexOf(list.Chromosomes, Chromosome.Unplaced);
        if (variants.Count(variant => variant.Chromosome == nowhere) is not (> 0 and var unplaced))
            return variants;
        rows.Plan.Warnings.Add(
            Concern.UnplacedRows,
            $"Of the tests that reach the threshold of the loci, {Wording.Count(unplaced, "has", "have")} the "
                + "chromosome 0 or the position 0, which is no place. Such rows are adjusted like all others, "
                + "but are in no locus."
        );
        return Array.FindAll(variants, variant => variant.Chromosome != nowhere);
    }

    private Variant[] Load()
    {
        Stored<Variant>[] parts =
        [
            .. from shard in rows.Shards
            from batch in Enumerable.Range(0, shard.BatchStarts.Length - 1)
            select shard.Slots.Get(Listed[batch]),
        ];
        long count = parts.Sum(part => (long)part.Count);
        rows.Plan.Budget.Reserve(count * BytesPerVariant, $"the {count:N0} tests that reach --locus-threshold");
        var variants = new Variant[count];
        int filled = 0;
        foreach (Stored<Variant> part in parts)
        {
            part.Read(0, variants.AsSpan(filled, part.Count));
            filled += part.Count;
        }
        return variants;
    }

    /// <summary>The members come best first.</summary>
    private Clump Describe(ArraySegment<Variant> members, UnrejectedSets[][] unrejected)
    {
        Variant lead = members[0];
        (double simes, double robust) = unrejected[lead.Column][lead.Family];
        double[] keys = [.. members.Select(member => member.Key)];
        long Bound(double multiplier) =>
            TrueDiscoveries.InSet(new Slice(keys, 0, keys.Length), multiplier, rows.Options.Alpha);
        return new(
            lead,
            members.Min(member => member.Position),
            members.Max(member => member.Position),
            rows.Plan.IsPooled ? members.DistinctBy(member => (member.Shard, member.Row)).Count() : members.Count,
            Bound(simes),
            robust >= 0 ? Bound(TrueDiscoveries.RobustMultiplier(robust)) : 0
        );
    }
}
