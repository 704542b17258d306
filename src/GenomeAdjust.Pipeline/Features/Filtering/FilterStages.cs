using System.Text.Json.Serialization;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Filtering;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;

namespace GenomeAdjust.Pipeline.Features.Filtering;

/// <summary>
/// One round sorts the covariates for their quantiles, and one the small p-values for the discoveries at each. Then a
/// cut-off is chosen for each family.
/// </summary>
internal sealed class FilterStages(NamedColumn column) : IScans, IPrepares, IAdjusts
{
    private const int FamiliesAtOnce = 1024;

    // [p column]
    private static readonly Slot<FilterChoice> Chosen = new("filter-choices");

    private static readonly RecordSlot<KeptCurve[][]> Curves = new(
        "filter-curves",
        FilterJson.Default.KeptCurveArrayArray
    );

    private readonly Covariate covariate = new(
        column,
        0,
        double.MaxValue,
        $"cannot be used by --filter-by: {FilteredStudy.CovariateRule}, and every test needs one."
    )
    {
        CountsWithoutP = true,
    };

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [covariate.Scan()];

    IEnumerable<Stage<ScannedRows>> IPrepares.StagesBefore =>
        [
            .. Stage.OfRounds<ScannedRows>(
                "filter-",
                Round.Sorting,
                rows => [.. CovariateRounds(rows), .. ContenderRounds(rows)]
            ),
            Stage.Once<ScannedRows>("filter", Choose),
        ];

    RoundInput IAdjusts.Restrict(RoundInput input, ScannedRows rows, Shard shard, int pColumn) =>
        FilterInputs.Kept(Rows(rows, shard, pColumn), [.. Choices(rows, pColumn).Select(choice => choice.Cutoff)]);

    /// <summary>One for each family.</summary>
    public static FilterChoice[] Choices(ScannedRows rows, int pColumn) =>
        rows.Once(
            $"filter-choices{pColumn}",
            () => rows.Slots.Get(Chosen[rows.ColumnsOfFamily(pColumn).First()]).ToArray()
        );

    /// <summary>Those of the families with the most discoveries.</summary>
    public static KeptCurve[] BestCurves(ScannedRows rows, int pColumn) =>
        rows.Slots.Get(Curves)[rows.ColumnsOfFamily(pColumn).First()];

    private ShardInput Rows(ScannedRows rows, Shard shard, int pColumn) =>
        new(rows.Keys(shard, pColumn), rows.Groups(shard)) { Payload = shard.Values(covariate.Values) };

    private Round[] CovariateRounds(ScannedRows rows) =>
        rows.Rounds(
            "covariates",
            rows.Families,
            _ => Adjustment.Sorting,
            (shard, pColumn) => FilterInputs.Covariates(Rows(rows, shard, pColumn))
        );

    private Round[] ContenderRounds(ScannedRows rows) =>
        rows.Rounds(
            "contenders",
            rows.Families,
            _ => FilterInputs.SortingWithCovariates,
            (shard, pColumn) => FilterInputs.Contenders(Rows(rows, shard, pColumn), rows.Options.Alpha)
        );

    private void Choose(ScannedRows rows) =>
        rows.Slots.Put(Curves, [.. CovariateRounds(rows).Distinct().Select((_, pColumn) => Choose(rows, pColumn))]);

    private KeptCurve[] Choose(ScannedRows rows, int pColumn)
    {
        Round[] rounds = [CovariateRounds(rows)[pColumn], ContenderRounds(rows)[pColumn]];
        var choices = new FilterChoice[rounds[0].Families];
        KeptCurve[] best = [];
        foreach (var some in SortedFamily.All(rounds[0]).Zip(SortedFamily.All(rounds[1])).Index().Chunk(FamiliesAtOnce))
        {
            var curves = new KeptCurve?[some.Length];
            rows.Workers.Run(
                some.Length,
                place =>
                {
                    (int family, (SortedFamily covariates, SortedFamily contenders)) = some[place];
                    FilterCurve? curve = covariates.Count > 0 ? new(covariates, contenders, rows.Options.Alpha) : null;
                    choices[family] = curve?.Choose() ?? FilterChoice.None;
                    curves[place] = curve is null ? null : new(family, curve.Quantiles, curve.Discoveries);
                }
            );
            best =
            [
                .. best.Concat(curves.OfType<KeptCurve>())
                    .OrderByDescending(curve => choices[curve.Family].Discoveries)
                    .Take(KeptCurve.Most),
            ];
        }
        Array.ForEach(rounds, SortedFamily.DropAll);
        rows.Slots.Put<FilterChoice>(Chosen[pColumn], choices);
        return best;
    }
}

/// <summary>A family's discoveries at each quantile, for the report.</summary>
internal sealed record KeptCurve(int Family, double[] Quantiles, double[] Discoveries)
{
    public const int Most = 6;
}

[JsonSerializable(typeof(KeptCurve[][]))]
internal sealed partial class FilterJson : JsonSerializerContext;
