using GenomeAdjust.Memory;
using GenomeAdjust.Procedures;
using GenomeAdjust.Sorting;

namespace GenomeAdjust.Ranges;

/// <summary>
/// Sorts ranges. Whole families are adjusted at once; a slice is surveyed, and kept for <see cref="RangeFinish"/>.
/// </summary>
internal static class RangeSort
{
    public static void Run(Round round, Share share)
    {
        PieceIndex pieces = round.Pieces;
        Blob[] keys = pieces.Open(Item.BlockKeys);
        Blob[] families = round.Grouped ? pieces.Open(Item.BlockFamilies) : [];
        Blob[] weights = round.Weighted ? pieces.Open(Item.BlockWeights) : [];
        share.ForEachRange(
            round,
            r =>
            {
                KeyRange range = round.Plan.Ranges[r];
                using var sorted = new SortedRange(pieces.RowsIn(r), round.Weighted);
                using (var rows = new Rows(pieces.RowsIn(r), range.Families > 1, round.Weighted))
                {
                    pieces.Gather(keys, r, rows.Raw);
                    pieces.Gather(weights, r, rows.Weights);
                    rows.Weigh();
                    if (range.Families > 1)
                    {
                        pieces.Gather(families, r, rows.Families);
                        SortFamilies(
                            rows,
                            round.Plan.Counts.AsSpan(range.FirstFamily, range.Families),
                            range.FirstFamily,
                            sorted
                        );
                    }
                    else
                    {
                        KeySort.Sort(rows.Keys, sorted.Keys, sorted.Order);
                    }
                    sorted.TakeWeights(rows);
                }
                pieces.Release(r);
                if (range.IsSlice)
                    Survey(round, r, sorted);
                else
                    RangeFinish.WholeFamilies(round, r, sorted);
            }
        );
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
            (byFamily[to], order[to]) = (keys[i], i);
        }
        for (int f = 0, start = 0; f < counts.Length; start = next[f++])
            KeySort.SortInPlace(byFamily[start..next[f]], order[start..next[f]]);
    }

    private static void Survey(Round round, int r, SortedRange sorted)
    {
        int family = round.Plan.Ranges[r].FirstFamily;
        Slice slice = sorted.AsSlice(round, r);
        round.Store.PutOne(
            round[Item.SliceFacts, r],
            round.Adjustment.Measure(family, slice, round.Plan.Counts[family])
        );
        for (int m = 0; m < round.Methods; m++)
            round.Adjustment.Procedures[m].Survey(slice, new Findings(round.Store, round[Item.Survey, r, m]));
        if (round.Methods > 0)
            sorted.Save(round, r);
    }
}
