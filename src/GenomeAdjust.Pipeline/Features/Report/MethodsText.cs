using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Traits;
using static GenomeAdjust.Pipeline.Results.Prose;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>What was done, for the methods section of a paper.</summary>
internal static class MethodsText
{
    public static string For(ColumnView view) => string.Join(' ', Sentences(view, view.Options));

    private static IEnumerable<string> Sentences(ColumnView view, JobOptions options)
    {
        if (options.Where.OfType<Comparison>().ToArray() is [_, ..] comparisons)
            yield return $"Only rows with {Series([.. comparisons.Select(condition => Html.Clip($"{condition}"))])} "
                + "were tested.";
        if (view.Summary.Source.Statistic is { } statistic)
            yield return statistic switch
            {
                StatisticScale.Z => "Two-sided p-values were computed from the z statistics.",
                StatisticScale.UpperZ => "One-sided p-values were computed from the upper tail of the z statistics.",
                _ => "P-values were computed from the chi-square statistics, with one degree of freedom.",
            };
        if (view.Summary is { Source.TakesBounds: true, Counted.Bounds: > 0 and var bounds })
            yield return $"P-values that were reported as bounds ({bounds:N0}) were set to the largest value allowed.";
        if (view.Job.Plan.Mirror is not null)
            yield return "Each pair of the symmetric matrix was counted once.";
        foreach (string sentence in view.Sentences(Passage.Preparation))
            yield return sentence;
        if (!view.IsWhole && options.CountsItsTests)
            yield return "The rows seem to be a selection of all tests, and their full number was not given; "
                + "the error rate below holds only if none was left out by its result.";
        string within = !options.IsGrouped
            ? (view.Job.Plan.IsPooled ? $", pooled over {view.Job.Columns.Length:N0} columns," : "")
            : $" within {Wording.Count(view.Job.Families, "family", "families")} ({view.Job.Plan.FamilyDescription})";
        IEnumerable<string> procedures = options
            .Methods.Select(chosen => chosen.Method)
            .Distinct()
            .GroupBy(method => method.Controls)
            .Select(alike => Procedures([.. alike], options.Features.Do(Trait.Reranks) ? "weighted " : ""));
        yield return $"The p-values of {Wording.Count(view.Summary.Tests, "test")}{within} were "
            + (options.Methods is [] ? "corrected in two levels" : $"adjusted {Series([.. procedures])}")
            + $", at α = {options.Alpha}, using GenomeAdjust {Product.Version}.";

        foreach (string sentence in view.Sentences(Passage.Size, Passage.Ranking))
            yield return sentence;
        if (view.Absent > 0)
            yield return $"Tests without a reported p-value ({view.Absent:N0}) were counted as p = 1.";
        foreach (string sentence in view.Sentences(Passage.Groups))
            yield return sentence;
        if (options.IsGrouped && view.Across is null)
            yield return "The error rate holds within each family; no error rate is controlled across the families.";
        foreach (string sentence in view.Sentences(Passage.Findings))
            yield return sentence;
        if (view.Summary.Source.Steps is { } steps)
            yield return $"Each p-value k / {steps} was replaced by (k + 1) / {steps + 1}.";
        if (view.Summary.Methods.Any(method => method.Total.WithoutPi0 > 0))
            yield return "Where the share of true null hypotheses could not be estimated, it was taken as 1.";
        if (view.Summary.Methods.Any(method => method.Total.Outcome.Nulls.IsWithoutSpline))
            yield return "The density for the local false discovery rate was interpolated linearly, and not "
                + "by a spline.";
        if (view.Job.Plan.Study is { Plan.LeavesPi0Out: true })
            yield return "Across the families, the share of true null hypotheses was taken as 1.";
        else if (options.Pi0 != default)
            yield return "The share of true null hypotheses was "
                + options.Pi0 switch
                {
                    { Stated: { } pi0 } => $"set to {pi0}.",
                    { Lambda: { } lambda } => $"estimated from the p-values of at least {lambda}.",
                    _ => "estimated by the bootstrap method.",
                };
    }
}
