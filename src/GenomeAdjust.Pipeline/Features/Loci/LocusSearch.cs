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
internal sealed class LocusSearch(AdjustedRows rows, double threshold, long distance)
{
    /// <summary>A variant, and its locus.</summary>
    private const int BytesPerVariant = 56;

    /// <summary>A locus with its lead, and what finding it or fetching its row takes.</summary>
    private const int BytesPerLocus = 160;

    /// <summary>For a shard: [batch].</summary>
    private static readonly Slot<Variant> Listed = new("variants");

    /// <summary>The names of the chromosomes, by <see cref="Variant.Chromosome"/>.</summary>
    private static string[] Chromosomes(ScannedRows rows) =>
        rows.Once<string[]>(
            "chromosomes",
            () => [.. rows.Shards.SelectMany(PlacesInScan.Chromosomes).Distinct().Order(Chromosome.Order)]
        );

    public void List(Shard shard)
    {
        string[] names = Chromosomes(rows);
        int[] chromosomes =
        [
            .. PlacesInScan.Chromosomes(shard).Select(name => Array.BinarySearch(names, name, Chromosome.Order)),
        ];
        RowValues<double>[] columns =
        [
            .. rows.Plan.PColumns.Select((_, column) => rows.KeysOfDiscoveries(shard, column)),
        ];
        StoredLabels? groups = rows.Groups(shard);

        List<Variant> InBatch(int batch)
        {
            List<Variant> variants = [];
            if (PlacesInScan.Of(shard, batch) is not [_, ..] placed)
                return variants;
            (long first, int count) = columns[0].Batch(batch);
            using Scratch<double> keys = Scratch.Of<double>(count);
            using Scratch<int> families = Scratch.Of<int>(count);
            families.Span.Clear();
            groups?.Read(first, families.Span);
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column].Read(first, keys.Span);
                double[] strengths = PlacesInScan.StrengthsOf(shard, column, batch);
                foreach ((int place, (int row, int chromosome, long position)) in placed.Index())
                {
                    if (keys.Span[row] <= threshold)
                        variants.Add(
                            new(
                                keys.Span[row],
                                position,
                                first + row,
                                shard.Index,
                                chromosomes[chromosome],
                                families.Span[row],
                                column
                            )
                            {
                                Strength = strengths[place],
                            }
                        );
                }
            }
            return variants;
        }

        rows.Workers.Run(
            columns[0].Batches,
            batch => shard.Slots.Put<Variant>(Listed[batch], CollectionsMarshal.AsSpan(InBatch(batch)))
        );
    }

    public void Clump()
    {
        Variant[] variants = Placed(Load());
        int[] holders = ChromosomeNames.Holders(Chromosomes(rows), variants, distance, rows.Plan.Warnings);
        (int, int, int) Stretch(Variant variant) =>
            (rows.Plan.IsPooled ? 0 : variant.Column, variant.Family, holders[variant.Chromosome]);
        Array.Sort(
            variants,
            (a, b) => Stretch(a).CompareTo(Stretch(b)) is not 0 and var order ? order : Variant.BestFirst(a, b)
        );

        int[] locusOf = new int[variants.Length];
        int count = 0;
        for (int first = 0, end; first < variants.Length; first = end)
        {
            rows.Workers.Cancellation.ThrowIfCancellationRequested();
            for (end = first; end < variants.Length && Stretch(variants[end]) == Stretch(variants[first]);)
                end++;
            ArraySegment<Variant> near = new(variants, first, end - first);
            int before = count;
            foreach (int locus in Clumping.Gather(near.Select(variant => variant.Position), distance))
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
        new FoundLoci(loci, Chromosomes(rows), threshold).Save(rows.Slots);
    }

    private Variant[] Placed(Variant[] variants)
    {
        int nowhere = Array.IndexOf(Chromosomes(rows), Chromosome.Unplaced);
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
