using GenomeAdjust.Engine;
using GenomeAdjust.Foreign;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Filtering;

/// <summary>Independent filtering of a caller's p-values.</summary>
internal sealed class FilteredStudy
{
    public const string CovariateRule = "a covariate is a finite number of at least 0";

    private readonly double alpha;

    /// <summary>Checks the call. It turns -0 in the covariate into 0, which sorts elsewhere.</summary>
    public FilteredStudy(ReadOnlySpan<double> p, double[] covariate, Method method, AdjustOptions options)
    {
        if (method != Method.BH || options is { Tests: not null } or { Weights.IsEmpty: false })
            throw new ArgumentException(
                "Independent filtering goes with bh, and takes neither a number of tests nor weights.",
                nameof(options)
            ).Blaming("filter_by");
        if (covariate.Length != p.Length)
            throw new ArgumentException(
                $"There are {covariate.Length} covariates for {p.Length} p-values.",
                nameof(covariate)
            );
        for (int i = 0; i < covariate.Length; i++)
        {
            if (
                covariate[i] is not (>= 0 and <= double.MaxValue)
                && !(double.IsNaN(covariate[i]) && double.IsNaN(p[i]))
            )
                throw new ArgumentOutOfRangeException(
                    nameof(covariate),
                    $"Element {i} of the covariate is {covariate[i]}; {CovariateRule}."
                ).Blaming("filter_by", new(i, covariate[i], CovariateRule));
        }
        Doubles.DropSignOfZero(covariate);
        alpha = options.Alpha;
    }

    /// <summary>One for each family, once <see cref="KeptRows"/> has run.</summary>
    public FilterChoice[] Choices { get; private set; } = [];

    public RoundInput KeptRows(RoundInput rows, LibraryRound.Runner run)
    {
        Round covariates = run(Adjustment.Sorting, FilterInputs.Covariates(rows));
        Round contenders = run(FilterInputs.SortingWithCovariates, FilterInputs.Contenders(rows, alpha));
        Choices =
        [
            .. SortedFamily
                .All(covariates)
                .Zip(SortedFamily.All(contenders), (all, small) =>
                    all.Count == 0 ? FilterChoice.None : new FilterCurve(all, small, alpha).Choose()
                ),
        ];
        return FilterInputs.Kept(rows, [.. Choices.Select(choice => choice.Cutoff)]);
    }
}
