using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Detection.Placing;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Loci;

/// <summary>A table that was merged from several studies may call one chromosome by several names.</summary>
internal static class ChromosomeNames
{
    /// <summary>
    /// For each name, a number that all names of its chromosome share. 23 is X only in some species, so the two are
    /// joined only where they would split a locus, and with a warning.
    /// </summary>
    public static int[] Holders(string[] names, Variant[] variants, long distance, Warnings warnings)
    {
        string[] holders = Array.ConvertAll(names, Chromosome.Holder);
        bool mayBeHuman = !names.Any(Chromosome.IsBeyondHumans);
        IEnumerable<double> PositionsOn(Func<int, bool> isOn) =>
            variants.Where(variant => isOn(variant.Chromosome)).Select(variant => (double)variant.Position);
        foreach ((int index, string name) in names.Index())
        {
            if (!mayBeHuman || Chromosome.InHumans(name) is not { } lettered)
                continue;
            double[] others =
            [
                .. PositionsOn(other =>
                        other != index && (Chromosome.InHumans(names[other]) ?? holders[other]) == lettered
                    )
                    .Order(),
            ];
            if (
                !PositionsOn(own => own == index)
                    .Any(position =>
                        SortedKeys.CountBelow(others, position - distance + 1)
                        < SortedKeys.CountBelow(others, position + distance)
                    )
            )
                continue;
            holders[index] = lettered;
            warnings.Add(
                Concern.ChromosomeSpelling,
                $"The chromosome {name} is taken for {lettered}, as in humans, since both have significant "
                    + "variants at one place. If it is a chromosome of its own, find its loci in a job of its own, "
                    + "with --where."
            );
        }
        Dictionary<string, int> numbers = holders
            .Distinct()
            .Index()
            .ToDictionary(name => name.Item, name => name.Index);
        return Array.ConvertAll(holders, holder => numbers[holder]);
    }
}
