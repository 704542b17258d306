using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Methods.LocalFdr;

namespace GenomeAdjust.Engine;

/// <summary>What a method found in a range, or in all.</summary>
/// <param name="Outcome">Merged over the families.</param>
/// <param name="WithoutPi0">The families in which the method needed pi0 and could not estimate it.</param>
internal readonly record struct MethodTotal(MethodOutcome Outcome, long WithoutPi0);

/// <summary>Adjusts sorted ranges, and stores the results in the order in which the blocks gave their rows.</summary>
internal static class RangeFinish
{
    public static void Run(Round round, Assignment assigned)
    {
        if (round.Methods == 0)
            return;

        // The slices of a family share its surveys, which are opened for the first that needs them.
        var surveys = new ConcurrentDictionary<int, Blob[][]>();
        Blob[][] Open(int first) =>
            [.. Enumerable.Range(0, round.Methods).Select(m => RangeCarry.Surveys(round, first, m))];
        round.ForEachRange(
            assigned,
            r =>
            {
                if (round.Plan.Ranges[r] is { IsSlice: true } range)
                    FinishSlice(round, r, surveys.GetOrAdd(r - range.Slice, Open));
            }
        );
    }

    public static void WholeFamilies(Round round, int r, SortedRange sorted)
    {
        KeyRange range = round.Plan.Ranges[r];
        Adjustment adjustment = round.Adjustment;
        int rows = sorted.Keys.Length;
        int kept = adjustment.KeepOutcomes ? range.Families : 0;
        using Scratch<double> adjusted = Scratch.Of<double>(rows);
        using Scratch<FamilyOutcome> families = Scratch.Of<FamilyOutcome>(kept);
        using Scratch<MethodOutcome> outcomes = Scratch.Of<MethodOutcome>(kept);
        Adjustment later = adjustment with
        {
            Facts = adjustment.Facts & ~(OptionalFacts.GlobalTests | OptionalFacts.Cauchy),
        };

        // The facts are measured again for each method: for small families that costs less than keeping them.
        for (int m = 0; m < Math.Max(1, round.Methods); m++)
        {
            var total = new MethodTotal(MethodOutcome.None, 0);
            for (int f = 0, start = 0, count; f < range.Families; f++, start += count)
            {
                int family = range.FirstFamily + f;
                count = (int)round.Plan.Counts[family];
                Slice slice = sorted.WholeFamily(family, start, count);
                FamilyFacts facts = (m == 0 ? adjustment : later).Measure(family, slice, count);
                if (m == 0 && kept > 0)
                    families.Span[f] = FamilyOutcome.Of(facts, adjustment);
                if (round.Methods == 0)
                    continue;
                MethodOutcome outcome = adjustment.Apply(m, slice, facts, null, adjusted.Span.Slice(start, count));
                total = new(total.Outcome.Merge(outcome), total.WithoutPi0 + (LacksPi0(round, m, outcome) ? 1 : 0));
                if (kept > 0)
                    outcomes.Span[f] = outcome;
            }
            if (round.Methods == 0)
                break;
            round.Put(RoundSlots.MethodOutcomes[r][m], outcomes.Span);
            Save(round, r, m, sorted, adjusted.Span, total);
        }
        round.Put(RoundSlots.FamilyOutcomes[r], families.Span);
    }

    private static void FinishSlice(Round round, int r, Blob[][] surveys)
    {
        int slice = round.Plan.Ranges[r].Slice;
        FamilyFacts facts = round.Get(RoundSlots.Facts[r - slice]).Single();
        using var sorted = new SortedRange(round, r);
        sorted.Restore();
        using Scratch<double> adjusted = Scratch.Of<double>(sorted.Keys.Length);
        for (int m = 0; m < round.Methods; m++)
        {
            var neighbours = new Neighbours(slice, surveys[m], round.Get(RoundSlots.Carried[r - slice][m]).Bytes);
            MethodOutcome outcome = round.Adjustment.Apply(m, sorted.AsSlice(), facts, neighbours, adjusted.Span);
            bool counted = round.Pieces.RanksBelow(r) == 0 && LacksPi0(round, m, outcome);
            round.Put(RoundSlots.MethodOutcomes[r][m], outcome);
            Save(round, r, m, sorted, adjusted.Span, new MethodTotal(outcome, counted ? 1 : 0));
        }
    }

    private static bool LacksPi0(Round round, int method, in MethodOutcome outcome) =>
        double.IsNaN(outcome.Nulls.Share)
        && !double.IsNaN(outcome.SmallestAdjusted)
        && round.Adjustment.Procedures[method] is Adaptive or LocalFdrProcedure;

    /// <summary>Familywise methods give most ranges a single value, which is then stored once.</summary>
    private static void Save(
        Round round,
        int r,
        int method,
        SortedRange sorted,
        ReadOnlySpan<double> adjusted,
        MethodTotal total
    )
    {
        round.Put(RoundSlots.Totals[r][method], total);
        if (
            !adjusted.IsEmpty
            && adjusted[0] == adjusted[^1]
            && !AsBits(adjusted).ContainsAnyExcept(AsBits(adjusted)[0])
        )
        {
            round.Put(RoundSlots.Results[r][method], adjusted[0]);
            return;
        }
        using Scratch<double> unsorted = Scratch.Of<double>(adjusted.Length);
        sorted.Unsort(adjusted, unsorted.Span);
        round.Put(RoundSlots.Results[r][method], unsorted.Span);
    }

    private static ReadOnlySpan<long> AsBits(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, long>(values);
}
