using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Inflation;

/// <summary>
/// Genomic control: the chi-square statistics are divided by their family's lambda before the adjustment.
/// </summary>
internal static class GenomicControlFeature
{
    private static readonly Option Option = new(
        Topic.Gwas,
        "--genomic-control",
        OptionKind.Value,
        "[LAMBDA]",
        "First correct the p-values for the inflation factor lambda. [default: estimated]"
    )
    {
        Implied = "estimate",
    };

    public static FeatureKind Kind { get; } =
        new([Option], Read) { Does = Trait.ReplacesP, Assumes = Premise.TrueMedian | Premise.SizeOfColumn };

    private static Feature? Read(Arguments given, JobOptions options)
    {
        if (!given.Has(Option))
            return null;
        double? stated =
            given.Text(Option) == Option.Implied
                ? null
                : given.Number(Option, lambda => lambda is > 0 and < 1e6, "a positive number");
        var stages = new DeflationStages(stated);
        return new(stages, new InflationAccount(stated, stages))
        {
            // The deflated keys are written as a column.
            Needs = Need.Rows,
            BytesPerFamily = 24,
            Waives =
                stated is not null ? Kind.Assumes
                : options.StatesSizes ? Premise.None
                : Premise.SizeOfColumn,
        };
    }
}
