using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;

namespace GenomeAdjust.Engine;

/// <summary>
/// The one step that sees all slices of a family: it merges their facts, and carries their surveys between them.
/// </summary>
internal static class RangeCarry
{
    public static void Run(Round round)
    {
        KeyRange[] ranges = round.Plan.Ranges;
        int[] firstSlices =
        [
            .. Enumerable.Range(0, ranges.Length).Where(r => ranges[r] is { IsSlice: true, Slice: 0 }),
        ];
        foreach (int first in firstSlices)
        {
            FamilyFacts facts = round.Get(RoundSlots.SliceFacts[first]).Single();
            for (int r = first + 1; r < first + ranges[first].Slices; r++)
                facts.Merge(round.Get(RoundSlots.SliceFacts[r]).Single());
            round.Put(RoundSlots.Facts[first], facts);
            round.Put(RoundSlots.FamilyOutcomes[first], FamilyOutcome.Of(facts, round.Adjustment));
        }
        round.Workers.Run(
            firstSlices.Length * round.Methods,
            item =>
            {
                int first = firstSlices[item / round.Methods];
                int method = item % round.Methods;
                FamilyFacts facts = round.Get(RoundSlots.Facts[first]).Single();
                ArrayBlob carried = round.Adjustment.Procedures[method].Carry(Surveys(round, first, method), facts);
                round.Put(RoundSlots.Carried[first][method], carried.Bytes);
            }
        );
    }

    public static Blob[] Surveys(Round round, int firstSlice, int method) =>
        [
            .. Enumerable
                .Range(firstSlice, round.Plan.Ranges[firstSlice].Slices)
                .Select(r => round.Get(RoundSlots.Survey[r][method]).Bytes),
        ];
}
