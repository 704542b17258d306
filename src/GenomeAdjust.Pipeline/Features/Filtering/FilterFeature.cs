using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Filtering;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Features.Loci;
using GenomeAdjust.Pipeline.Features.Sets;
using GenomeAdjust.Pipeline.Features.TwoLevels;
using GenomeAdjust.Pipeline.Features.Weights;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Features.Filtering;

/// <summary>
/// DESeq2's independent filtering. One round sorts the covariates for their quantiles, and one the small p-values for
/// the discoveries at each. The rows below the chosen cut-off then stay out of the adjustment.
/// </summary>
internal sealed class FilterFeature(string column) : Feature
{
    /// <summary>The summary lists the cut-offs of so many groups. The group summary has all.</summary>
    private const int MostListed = 1000;
    private const int FamiliesAtOnce = 1024;

    private static readonly Option Option = Option.Value(
        Topic.Power,
        "--filter-by",
        "COLUMN",
        "Leave out the rows where this column is small, as DESeq2 does with baseMean, and then run bh."
    );

    // [p column]
    private static readonly Slot<FilterChoice> Chosen = new("filter-choices");
    private static readonly RecordSlot<KeptCurve[][]> Curves = new(
        "filter-curves",
        FilterJson.Default.KeptCurveArrayArray
    );

    private readonly Covariate covariate = new(
        new NamedColumn(column, Option),
        0,
        double.MaxValue,
        $"cannot be used by --filter-by: {FilteredStudy.CovariateRule}, and every test needs one."
    )
    {
        CountsWithoutP = true,
    };

    public static FeatureKind Kind { get; } =
        FeatureKind.Of(Option, column => new FilterFeature(column)) with
        {
            DefaultMethods = ["bh"],
        };

    public string Column => column;

    public override IEnumerable<string> ColumnsRead => [column];

    public override IEnumerable<NamedColumn> Covariates => [covariate.Column];

    public override Need Needs => Need.Rows;

    public override IEnumerable<Stage<ScannedRows>> StagesBefore =>
        [
            .. Stage.OfRounds<ScannedRows>(
                "filter-",
                Round.Sorting,
                rows => [.. CovariateRounds(rows), .. ContenderRounds(rows)]
            ),
            Stage.Once<ScannedRows>("filter", Choose),
        ];

    /// <summary>One for each family.</summary>
    public static FilterChoice[] Choices(ScannedRows rows, int pColumn) =>
        rows.Once(
            $"filter-choices{pColumn}",
            () => rows.Slots.Get(Chosen[rows.ColumnsOfFamily(pColumn).First()]).ToArray()
        );

    /// <summary>Those of the families with the most discoveries.</summary>
    public static KeptCurve[] BestCurves(ScannedRows rows, int pColumn) =>
        rows.Slots.Get(Curves)[rows.ColumnsOfFamily(pColumn).First()];

    public override IEnumerable<string> Faults(JobOptions options)
    {
        const string ByResults = "--filter-by chooses the tests by their results";
        if (options.Methods.FirstOrDefault(chosen => chosen.Method != Method.BH) is { } other)
            yield return $"--filter-by looks for the cut-off at which bh finds most. The error rate of {other.Method} "
                + "would not survive that choice, so give -m bh alone.";
        if (options.StatesSizes)
            yield return "--filter-by needs the covariate of every test, so it cannot take a stated number of tests.";
        if (options.Find<WeightsFeature>() is not null)
            yield return "--filter-by and --weights both favour some tests by a covariate. Keep one.";
        if (options.Find<TwoLevelFeature>() is not null || options.Find<AcatFeature>() is not null)
            yield return $"{ByResults}, so a group's p-value would be too small. Leave out --across and --combine.";
        if (options.Find<SetsFeature>() is not null || options.Find<LociFeature>() is not null)
            yield return $"{ByResults}, so the bounds of --sets and --loci would not hold. Give those a run of their "
                + "own.";
    }

    public override IEnumerable<ScanPart> ScanParts(JobPlan plan) =>
        plan.PColumns.Any(source => Table.SameName(source.Name, column))
            ? throw Fault.Usage(
                "--filter-by needs a column that is independent of p under the null, such as baseMean, and not p "
                    + "itself."
            )
            : [covariate.Scan()];

    public override RoundInput Restrict(RoundInput input, ScannedRows rows, Shard shard, int pColumn) =>
        FilterInputs.Kept(Rows(rows, shard, pColumn), [.. Choices(rows, pColumn).Select(choice => choice.Cutoff)]);

    public override ColumnSummary Review(ColumnSummary summary, AdjustedRows rows)
    {
        FilterChoice[] choices = Choices(rows, summary.Index)[..rows.Families];
        if (rows.ColumnsOfFamily(summary.Index).First() == summary.Index)
            rows.Plan.Log.LogInformation(
                "Filtered out {Tests:l} of {Column:l}, where {Covariate:l} is below {Cutoff:l}",
                Wording.Count(choices.Sum(choice => choice.Filtered), "test"),
                rows.Plan.IsPooled ? "the pool" : Wording.Quote(summary.Source.Name),
                Wording.Quote(column),
                choices is [var only] ? $"{only.Cutoff:G6}" : "the cut-off of its family"
            );
        return summary with { Filter = choices };
    }

    public override void AddToSummary(JsonObject json, JobSummary summary)
    {
        foreach ((JsonNode? entry, ColumnSummary source) in json["columns"]!.AsArray().Zip(summary.Columns))
        {
            FilterChoice[] choices = source.Filter!;
            bool isGrouped = summary.Plan.Options.IsGrouped;
            JsonObject filter = Describe(
                isGrouped ? FilterChoice.None with { Filtered = choices.Sum(choice => choice.Filtered) } : choices[0]
            );
            filter.Insert(0, "column", column);
            filter["groups"] =
                isGrouped && choices.Length <= MostListed
                    ? new JsonArray([.. summary.GroupNames.Zip(choices, Describe)])
                    : null;
            entry!["filter"] = filter;
        }
    }

    /// <summary>Adds its columns to the group summary.</summary>
    public static void Describe(FamilyTable table, ScannedRows rows, int pColumn)
    {
        IEnumerator<FilterChoice> choice = table.Follow(() => Choices(rows, pColumn));
        table.Number("filter_cutoff", () => choice.Current.Cutoff);
        table.Number("filter_quantile", () => choice.Current.Quantile);
        table.Integer("filtered", () => choice.Current.Filtered);
    }

    private static JsonObject Describe(FilterChoice choice) =>
        new()
        {
            ["cutoff"] = Json.Number(choice.Cutoff),
            ["quantile"] = Json.Number(choice.Quantile),
            ["filtered"] = choice.Filtered,
        };

    private static JsonObject Describe(List<string?> group, FilterChoice choice)
    {
        JsonObject json = Describe(choice);
        json.Insert(0, "group", new JsonArray([.. group.Select(part => (JsonNode?)part)]));
        return json;
    }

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
