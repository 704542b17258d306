using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Features.Filtering;

/// <summary>DESeq2's independent filtering: the rows with a small covariate stay out of the adjustment.</summary>
internal static class FilterFeature
{
    private static readonly Option Option = Option.Value(
        Topic.Power,
        "--filter-by",
        "COLUMN",
        "Leave out the rows where this column is small, as DESeq2 does with baseMean, and then run bh."
    );

    public static FeatureKind Kind { get; } =
        FeatureKind.Of(Option, (column, _) => Create(new(column, Option))) with
        {
            Does = Trait.ChoosesByResults,
            Assumes = Premise.EveryCovariate | Premise.SoleCovariate,
            DefaultMethods = ["bh"],
            MethodFault = method =>
                method == Method.BH
                    ? null
                    : $"--filter-by looks for the cut-off at which bh finds most. The error rate of {method} would not "
                        + "survive that choice, so give -m bh alone.",
        };

    private static Feature Create(NamedColumn column) =>
        new(new FilterCheck(column.Name), new FilterStages(column), new FilterAccount(column.Name))
        {
            ColumnsRead = [column.Name],
            FavoursBy = [column],
            Needs = Need.Rows,
            BytesPerFamily = 80,
        };
}
