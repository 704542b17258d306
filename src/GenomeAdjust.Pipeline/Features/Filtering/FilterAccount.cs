using System.Text.Json.Nodes;
using GenomeAdjust.Filtering;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Features.Filtering;

/// <summary>Reports the cut-offs, and how many tests they left out.</summary>
internal sealed class FilterAccount(string column) : IReviews, IDescribes
{
    /// <summary>The summary lists the cut-offs of so many groups. The group summary has all.</summary>
    private const int MostListed = 1000;

    private static readonly Citation Filtering = new(
        "Bourgon et al. 2010",
        "Bourgon R, Gentleman R, Huber W (2010). Independent filtering increases detection power for "
            + "high-throughput experiments. Proceedings of the National Academy of Sciences 107, 9546–9551."
    );

    private static readonly Citation Deseq = new(
        "Love et al. 2014",
        "Love MI, Huber W, Anders S (2014). Moderated estimation of fold change and dispersion for RNA-seq data "
            + "with DESeq2. Genome Biology 15, 550."
    );

    ColumnSummary IReviews.Review(ColumnSummary summary, AdjustedRows rows)
    {
        FilterChoice[] choices = Choices(rows, summary.Index);
        if (rows.ColumnsOfFamily(summary.Index).First() == summary.Index)
            rows.Plan.Log.LogInformation(
                "Filtered out {Tests:l} of {Column:l}, where {Covariate:l} is below {Cutoff:l}",
                Wording.Count(choices.Sum(choice => choice.Filtered), "test"),
                rows.Plan.IsPooled ? "the pool" : Wording.Quote(summary.Source.Name),
                Wording.Quote(column),
                choices is [var only] ? $"{only.Cutoff:G6}" : "the cut-off of its family"
            );
        return summary with { LeftOut = choices.Sum(choice => choice.Filtered) };
    }

    void IDescribes.AddKeys(JsonObject json, AdjustedRows rows, JobSummary summary)
    {
        foreach ((JsonNode? entry, ColumnSummary source) in json["columns"]!.AsArray().Zip(summary.Columns))
        {
            FilterChoice[] choices = Choices(rows, source.Index);
            bool isGrouped = summary.Plan.Options.IsGrouped;
            JsonObject filter = Describe(
                isGrouped ? FilterChoice.None with { Filtered = source.LeftOut!.Value } : choices[0]
            );
            filter.Insert(0, "column", column);
            filter["groups"] =
                isGrouped && choices.Length <= MostListed
                    ? new JsonArray([.. summary.GroupNames.Zip(choices, Describe)])
                    : null;
            entry!["filter"] = filter;
        }
    }

    void IDescribes.AddFamilyColumns(FamilyTable table, AdjustedRows rows, int pColumn)
    {
        IEnumerator<FilterChoice> choice = table.Follow(() => FilterStages.Choices(rows, pColumn));
        table.Number("filter_cutoff", () => choice.Current.Cutoff);
        table.Number("filter_quantile", () => choice.Current.Quantile);
        table.Integer("filtered", () => choice.Current.Filtered);
    }

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary summary)
    {
        FilterChoice[] choices = Choices(rows, summary.Index);
        string Sentence() =>
            $"Independent filtering ({Filtering}), as in DESeq2 ({Deseq}), left out "
            + $"{Wording.Count(summary.LeftOut!.Value, "test")} with {Html.Clip(column)} below "
            + (rows.Options.IsGrouped ? "a cut-off for each family." : $"{choices[0].Cutoff:G4}.");
        return new()
        {
            Figures = [("filtered out", $"{summary.LeftOut:N0}")],
            Passage = Passage.Preparation,
            Sentences = () => [Sentence()],
            Citations = [Filtering, Deseq],
            Plot = () => FilterPlot.Draw(rows, column, choices, FilterStages.BestCurves(rows, summary.Index)),
        };
    }

    private static FilterChoice[] Choices(ScannedRows rows, int pColumn) =>
        FilterStages.Choices(rows, pColumn)[..rows.Families];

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
}
