using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Features.EffectiveTests;
using GenomeAdjust.Pipeline.Features.Filtering;
using GenomeAdjust.Pipeline.Features.Loci;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>What was done, for the methods section of a paper.</summary>
internal static class MethodsText
{
    private static string Combination =>
        $"The p-values of each family were combined by the Cauchy combination test ({Citations.Acat}), with each "
        + "capped at 0.999";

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
        if (view.GenomicControl is { } control)
        {
            double lambda = control.StatedLambda ?? view.Summary.Family?.Lambda ?? double.NaN;
            string which = double.IsNaN(lambda) ? "with each family's own λ" : $"with λ = {Numbers.Fixed(lambda, 3)}";
            yield return lambda <= 1
                ? $"Genomic control ({Citations.GenomicControl}) {which} left the test statistics unchanged."
                : $"Test statistics were corrected by genomic control ({Citations.GenomicControl}) {which}.";
        }

        if (view.Summary.Filter is { } choices)
            yield return $"Independent filtering ({Citations.Filtering}), as in DESeq2 ({Citations.Deseq}), left out "
                + $"{Wording.Count(choices.Sum(choice => choice.Filtered), "test")} with "
                + $"{Html.Clip(options.Find<FilterFeature>()!.Column)} below "
                + (options.IsGrouped ? "a cut-off for each family." : $"{choices[0].Cutoff:G4}.");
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
            .Select(alike => Procedures([.. alike], view.Weights is null ? "" : "weighted "));
        yield return $"The p-values of {Wording.Count(view.Summary.Tests, "test")}{within} were "
            + (options.Methods is [] ? "corrected in two levels" : $"adjusted {Series([.. procedures])}")
            + $", at α = {options.Alpha}, using GenomeAdjust {Product.Version}.";

        if (options.Find<EffectiveTestsFeature>() is { } effective)
            yield return effective.Stated is { } tests
                ? $"The correction was for an effective number of {tests:#,0.###} independent tests."
                : "The correction was for each family's effective number of independent tests "
                    + $"({Html.Clip(effective.Column!.Name)}).";
        if (view.Weights is { } weights)
            yield return $"The weights ({Html.Clip(weights)}) were scaled to a mean of 1.";
        if (view.Absent > 0)
            yield return $"Tests without a reported p-value ({view.Absent:N0}) were counted as p = 1.";
        if (options.Find<TwoLevelFeature>() is { } study)
        {
            yield return $"{GroupP(study, options)} adjusted across "
                + $"{Wording.Count(view.Across!.Groups, "family", "families")} "
                + $"{Procedures([study.Across.Method], kind: "")}.";
            if (study.StatedGroups is not null)
                yield return "Families without a reported p-value were counted as p = 1.";
            yield return RowRule(study, view.Across, options);
        }
        else if (options.IsGrouped)
        {
            if (options.Find<AcatFeature>() is not null)
                yield return $"{Combination}.";
            yield return "The error rate holds within each family; no error rate is controlled across the families.";
        }
        if (options.Find<LociFeature>() is { } loci)
            yield return $"Variants with p ≤ {Numbers.P(loci.Threshold)} were gathered into loci by distance alone: "
                + $"each joined the best lead variant less than {loci.Distance / 1000.0:#,0.###} kb away."
                + (
                    view.HasBounds
                        ? " The true discoveries in each locus were bounded by closed testing with Simes' "
                            + $"test ({Citations.Bounds})."
                        : ""
                );
        if (view.Summary.Source.Steps is { } steps)
            yield return $"Each p-value k / {steps} was replaced by (k + 1) / {steps + 1}.";
        if (view.Summary.Methods.Any(method => method.Total.WithoutPi0 > 0))
            yield return "Where the share of true null hypotheses could not be estimated, it was taken as 1.";
        if (view.Summary.Methods.Any(method => method.Total.Outcome.Nulls.IsWithoutSpline))
            yield return "The density for the local false discovery rate was interpolated linearly, and not "
                + "by a spline.";
        if (options.Find<TwoLevelFeature>()?.LeavesPi0Out(options) == true)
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

    private static string GroupP(TwoLevelFeature study, JobOptions options) =>
        study.Table?.PName is { } name ? $"The p-value of each family ({Html.Clip(name)}) was"
        : options.Find<AcatFeature>() is null ? "The smallest adjusted p-value of each family was then"
        : $"{Combination}, and the results were";

    private static string RowRule(TwoLevelFeature study, GroupDecision across, JobOptions options)
    {
        const string Start = "A test was called significant if its family passed and its";
        if (study.Thresholds is not null)
            return $"{Start} p-value was below the family's nominal threshold: the quantile of its fitted beta "
                + (
                    across.RowLevel > across.Level || across.PassingGroups == 0
                        ? "distribution at the midpoint between the largest family p-value that passed and the "
                            + "smallest that failed "
                        : "distribution at the largest family p-value that passed "
                )
                + $"({Method.PermutationThreshold.Source})"
                + (study.Table!.HasDegreesOfFreedom ? ", corrected for the fitted degrees of freedom." : ".");
        if (study.IsSelective)
            return $"{Start} adjusted p-value was at most α × {across.PassingGroups:N0} / {across.Groups:N0}, "
                + $"the share of families that passed ({Citations.Selective}).";
        string values =
            study.OfTable is null && options.Find<AcatFeature>() is null ? "those smallest values" : "the p-values";
        return $"{Start} adjusted p-value was at most the largest of {values} among the families "
            + $"that passed ({Citations.TwoLevels}).";
    }

    private static string Procedures(Method[] alike, string kind) =>
        $"by the {kind}{Series([.. alike.Select(method => method.Title)])} "
        + $"{(alike.Length == 1 ? "procedure" : "procedures")} "
        + $"({string.Join("; ", alike.Select(method => method.Source).Distinct())}) to "
        + $"{(alike[0] == Method.LocalFdr ? "estimate" : "control")} the {alike[0].Controls}";

    private static string Series(string[] items) =>
        items.Length == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";
}
