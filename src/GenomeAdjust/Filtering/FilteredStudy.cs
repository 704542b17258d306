using GenomeAdjust.Engine;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Filtering;

/// <summary>Independent filtering of a caller's p-values.</summary>
internal static class FilteredStudy
{
    public const string CovariateRule = "a covariate is a finite number of at least 0";

    public static FilteredResult Run(ReadOnlySpan<double> p, ReadOnlySpan<double> covariate, AdjustOptions options)
    {
        OptionRules.Check(p, [Method.BH], options);
        if (options is { Tests: not null } or { Weights.IsEmpty: false })
            throw new ArgumentException("Independent filtering takes neither Tests nor Weights.", nameof(options));
        if (covariate.Length != p.Length)
            throw new ArgumentException(
                $"There are {covariate.Length} covariates for {p.Length} p-values.",
                nameof(covariate)
            );
        double[] values = new double[p.Length];
        for (int i = 0; i < values.Length; i++)
        {
            // Adding 0 turns -0 into 0, which sorts elsewhere.
            values[i] = covariate[i] + 0.0;
            if (values[i] is not (>= 0 and <= double.MaxValue) && !(double.IsNaN(values[i]) && double.IsNaN(p[i])))
                throw new ArgumentOutOfRangeException(
                    nameof(covariate),
                    $"Element {i} is {values[i]}; {CovariateRule}."
                );
        }

        FilterChoice choice = FilterChoice.None;
        RoundInput Filtered(RoundInput rows, Func<Adjustment, RoundInput, Round> run)
        {
            SortedFamily covariates = SortedFamily.All(run(Adjustment.Sorting, FilterInputs.Covariates(rows))).Single();
            Round contenders = run(FilterInputs.SortingWithCovariates, FilterInputs.Contenders(rows, options.Alpha));
            if (covariates.Count > 0)
                choice = new FilterCurve(covariates, SortedFamily.All(contenders).Single(), options.Alpha).Choose();
            return FilterInputs.Kept(rows, [choice.Cutoff]);
        }

        double[] adjusted = new LibraryRound(options.Settings.For([Method.BH]), options)
        {
            Payload = values,
            Prepare = Filtered,
        }.Run(p, round => round.ReadAll());
        Scales.FromKeys(adjusted, options.Scale);
        return new FilteredResult(adjusted, choice);
    }
}
