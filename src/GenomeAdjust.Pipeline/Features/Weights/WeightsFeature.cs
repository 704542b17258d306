using GenomeAdjust.Methods;
using GenomeAdjust.Pipeline.Features.Sets;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Weights;

/// <summary>Prior weights: a covariate that travels through the sort, where the rows are ranked by p / w.</summary>
internal sealed class WeightsFeature(string column) : Feature
{
    private static readonly Option Option = Option.Value(
        Topic.Power,
        "--weights",
        "COLUMN",
        "Favour the tests with a large weight, in bonferroni, holm, bh or by."
    );

    private readonly Covariate weights = new(
        new NamedColumn(column, Option),
        OptionRules.LeastWeight,
        OptionRules.LargestWeight,
        $"is no weight: {OptionRules.WeightRule}, and every test needs one."
    )
    {
        AlsoValid = 0,
    };

    public static FeatureKind Kind { get; } = FeatureKind.Of(Option, column => new WeightsFeature(column));

    public string Column => column;

    public override IEnumerable<string> ColumnsRead => [column];

    public override IEnumerable<NamedColumn> Covariates => [weights.Column];

    public override RowPayload Payload => new(weights, Weighting.Instance);

    public override IEnumerable<string> Faults(JobOptions options)
    {
        foreach (
            string fault in options.Methods.Select(chosen => OptionRules.WeightFault(chosen.Method)).OfType<string>()
        )
            yield return fault;
        if (options.Find<SetsFeature>() is not null)
            yield return "The bounds of --sets rest on Simes' test without weights. Leave out --weights.";
        if (options.Find<TwoLevelFeature>() is not null && options.Find<AcatFeature>() is null)
            yield return "With --weights no single threshold on raw p holds within a group, so --across cannot give "
                + "one. Weights go only with --combine acat, where the rows give the groups' p-values.";
    }

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) => [weights.Scan()];

    public override void Judge(ScannedRows rows)
    {
        if (rows.Found(weights.Largest) == 0)
            rows.Plan.Warnings.Add(
                Concern.ZeroWeights,
                $"Every weight in {Wording.Quote(column)} is 0, so every result is 1."
            );
    }
}
