using GenomeAdjust.Methods.Families;
using GenomeAdjust.Methods.LocalFdr;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Assumptions;

/// <summary>Some methods estimate pi0 or a density, and do something else where that fails.</summary>
internal sealed class EstimateCheck : IScans, IReviews
{
    private const string Purpose = "nulls";

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) =>
        Enumerable
            .Range(0, plan.PColumns.Length)
            .Where(column => IsSampled(plan, column))
            .Select(column => new RandomSample(plan, column, Purpose));

    ColumnSummary IReviews.Review(ColumnSummary column, AdjustedRows rows)
    {
        foreach (Warning warning in column.Methods.SelectMany(method => Doubts(method, column, rows)))
            rows.Plan.Warnings.Add(warning);
        return column;
    }

    private static bool IsSampled(JobPlan plan, int column) =>
        column < RandomSample.MostColumns
        && plan.Options is { Pi0.Stated: null, StatesSizes: false, IsGrouped: false }
        && !plan.IsPooled
        && plan.Options.Methods.Any(chosen => chosen.Method.Needs.HasFlag(OptionalFacts.Pi0));

    private static IEnumerable<Warning> Doubts(MethodSummary found, ColumnSummary column, AdjustedRows rows)
    {
        string name = Wording.Quote(column.Source.Name);
        bool isLocal = found.Method == Method.LocalFdr;
        if (found.Total.WithoutPi0 > 0)
            yield return new(
                Concern.NoNullShare,
                $"{found.Method}: pi0 cannot be estimated for {name} in "
                    + $"{Wording.Count(found.Total.WithoutPi0, "family", "families")}, where p-values near 1 are too "
                    + $"few or were filtered out. It is taken as 1 there{(isLocal ? "" : ", which gives BH")}; "
                    + "--pi0 sets another value."
            );
        if (
            IsSampled(rows.Plan, column.Index)
            && found.Method.Needs.HasFlag(OptionalFacts.Pi0)
            && UnevenNulls.Find(
                $"{found.Method} of {name}",
                found.Total.Outcome.Nulls.Share,
                [
                    .. new RandomSample(rows.Plan, column.Index, Purpose)
                        .Of(rows)
                        .Where(row => row.Value == 1)
                        .Select(row => row.Key),
                ]
            )
                is { } uneven
        )
            yield return uneven;
        if (
            isLocal
            && rows.Main[column.Index].Plan.Counts.Count(count => count is > 0 and < LocalFdrProcedure.EnoughForDensity)
                is > 0
                    and var small
        )
            yield return new(
                Concern.SmallFamilies,
                $"lfdr: {name} has fewer than {LocalFdrProcedure.EnoughForDensity} p-values in "
                    + $"{Wording.Count(small, "family", "families")}. The density of so few is a guess, and so are the "
                    + "results."
            );
        if (found.Total.Outcome.Nulls.IsWithoutSpline)
            yield return new(
                Concern.WithoutSpline,
                $"lfdr: the spline through the density of {name} swings, so straight lines take its place. The "
                    + "results can differ much from those of R's qvalue package, which keeps the spline."
            );
    }
}
