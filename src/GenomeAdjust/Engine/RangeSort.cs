using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;

namespace GenomeAdjust.Engine;

/// <summary>
/// Sorts ranges. Whole families are adjusted at once; a slice is surveyed, and kept for <see cref="RangeFinish"/>.
/// </summary>
internal static class RangeSort
{
    public static void Run(Round round, Assignment assigned)
    {
        var gatherer = new RangeGatherer(round);
        round.ForEachRange(
            assigned,
            r =>
            {
                using var sorted = new SortedRange(round, r);
                Sort(round, r, gatherer, sorted);
                if (round.Adjustment.OnlySorts)
                    sorted.SaveValues();
                else if (round.Plan.Ranges[r].IsSlice)
                    Survey(round, r, sorted);
                else
                    RangeFinish.WholeFamilies(round, r, sorted);
            }
        );
    }

    private static void Sort(Round round, int r, RangeGatherer gatherer, SortedRange sorted)
    {
        KeyRange range = round.Plan.Ranges[r];
        using var rows = new Rows(round.Pieces.RowsIn(r), range.Families, round.Adjustment.Payload);
        gatherer.Gather(r, rows);
        if (range.Families > 1)
            SortFamilies(rows, round.Plan.Counts.AsSpan(range.FirstFamily, range.Families), range.FirstFamily, sorted);
        else
            KeySort.Sort(rows.Keys, sorted.Keys, sorted.Order);
        sorted.TakePayload(rows);
    }

    private static void SortFamilies(Rows rows, ReadOnlySpan<long> counts, int firstFamily, SortedRange sorted)
    {
        using Scratch<int> cursors = Scratch.Of<int>(counts.Length);
        Span<int> next = cursors.Span;
        Span<int> families = rows.Families;
        Span<int> order = sorted.Order;
        Span<double> keys = rows.Keys;
        Span<double> byFamily = sorted.Keys;
        for (int f = 0, start = 0; f < counts.Length; start += (int)counts[f++])
            next[f] = start;
        for (int i = 0; i < keys.Length; i++)
        {
            int to = next[families[i] - firstFamily]++;
            byFamily[to] = keys[i];
            order[to] = i;
        }
        for (int f = 0, start = 0; f < counts.Length; start = next[f++])
            KeySort.SortInPlace(byFamily[start..next[f]], order[start..next[f]]);
    }

    private static void Survey(Round round, int r, SortedRange sorted)
    {
        int family = round.Plan.Ranges[r].FirstFamily;
        Slice slice = sorted.AsSlice();
        round.Put(RoundSlots.SliceFacts[r], round.Adjustment.Measure(family, slice, round.Plan.Counts[family]));
        for (int m = 0; m < round.Methods; m++)
            round
                .Adjustment.Procedures[m]
                .Survey(slice, new SurveyNote(round.Store, RoundSlots.Survey[r][m].Of(round.Name)));
        if (round.Methods > 0)
            sorted.Save();
    }
}
