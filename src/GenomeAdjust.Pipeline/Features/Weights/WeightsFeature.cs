using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Weights;

/// <summary>Prior weights: a covariate that travels through the sort, where the rows are ranked by p / w.</summary>
internal static class WeightsFeature
{
    private static readonly Option Option = Option.Value(
        Topic.Power,
        "--weights",
        "COLUMN",
        "Favour the tests with a large weight, in bonferroni, holm, bh or by."
    );

    public static FeatureKind Kind { get; } =
        FeatureKind.Of(Option, (column, _) => Create(new(column, Option))) with
        {
            Does = Trait.Reranks,
            MethodFault = OptionRules.WeightFault,
        };

    private static Feature Create(NamedColumn column) =>
        new(new WeightedRanking(column)) { ColumnsRead = [column.Name], FavoursBy = [column] };
}
