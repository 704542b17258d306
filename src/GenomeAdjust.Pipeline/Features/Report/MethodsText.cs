using GenomeAdjust.Pipeline.Features.Report.Drawing;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>What was done, for the methods section of a paper.</summary>
internal static class MethodsText
{
    public static string For(ColumnView view) => string.Join(' ', Sentences(view, view.Options));

    private static IEnumerable<string> Sentences(ColumnView view, JobOptions options)
    {
        if (view.GenomicControl is { } control)
        {
            double lambda = control.StatedLambda ?? view.Summary.Family?.Lambda ?? double.NaN;
            string which = double.IsNaN(lambda) ? "with each family's own λ" : $"with λ = {Numbers.Fixed(lambda, 3)}";
            yield return lambda <= 1
                ? $"Genomic control ({Citations.GenomicControl}) {which} left the test statistics unchanged."
                : $"Test statistics were corrected by genomic control ({Citations.GenomicControl}) {which}.";
        }

        string within = !options.IsGrouped
            ? ""
            : $" within {Wording.Count(view.Job.Families, "family", "families")} ({view.Job.Plan.FamilyDescription})";
        IEnumerable<string> procedures = options
            .Methods.Select(chosen => chosen.Method)
            .Distinct()
            .GroupBy(method => method.Controls)
            .Select(alike => Procedures([.. alike], view.Weights is null ? "" : "weighted "));
        yield return $"P-values were adjusted for {Wording.Count(view.Summary.Tests, "test")}{within} "
            + $"{Series([.. procedures])}, at α = {options.Alpha}, using GenomeAdjust {Product.Version}.";

        if (view.Weights is { } weights)
            yield return $"The weights ({Html.Clip(weights)}) were scaled to a mean of 1.";
        if (options.Pi0 is { } pi0)
            yield return $"The share of true null hypotheses was set to {pi0}.";
        if (view.Absent > 0)
            yield return $"Tests without a reported p-value ({view.Absent:N0}) were counted as p = 1.";
        if (view.Across is { } across)
        {
            yield return "The smallest adjusted p-value of each family was then adjusted across "
                + $"{Wording.Count(across.Groups, "family", "families")} "
                + $"{Procedures([across.Method], kind: "")}.";
            yield return "A test was called significant if its family passed and its adjusted p-value was at most the "
                + $"largest of those smallest values among the families that passed ({Citations.TwoLevels}).";
        }
        else if (options.IsGrouped)
        {
            yield return "The error rate holds within each family; no error rate is controlled across the families.";
        }
    }

    private static string Procedures(Method[] alike, string kind) =>
        $"by the {kind}{Series([.. alike.Select(method => method.Title)])} "
        + $"{(alike.Length == 1 ? "procedure" : "procedures")} "
        + $"({string.Join("; ", alike.Select(method => method.Source).Distinct())}) to control the {alike[0].Controls}";

    private static string Series(string[] items) =>
        items.Length == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";
}
