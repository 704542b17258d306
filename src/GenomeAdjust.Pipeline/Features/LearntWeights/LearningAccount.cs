using System.Text.Json.Nodes;
using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Features.LearntWeights;

/// <summary>Reports how the weights were learnt, and what they gained.</summary>
internal sealed class LearningAccount(LearningColumns columns) : IReviews, IDescribes
{
    private static readonly Citation Weighting = new(
        "Ignatiadis et al. 2016",
        "Ignatiadis N, Klaus B, Zaugg JB, Huber W (2016). Data-driven hypothesis weighting increases detection power "
            + "in genome-scale multiple testing. Nature Methods 13, 577–580."
    );

    private static readonly Citation CrossWeighting = new(
        "Ignatiadis and Huber 2021",
        "Ignatiadis N, Huber W (2021). Covariate powered cross-weighted multiple testing. Journal of the Royal "
            + "Statistical Society, Series B 83, 720–751."
    );

    ColumnSummary IReviews.Review(ColumnSummary summary, AdjustedRows rows)
    {
        if (rows.ColumnsOfFamily(summary.Index).First() == summary.Index)
            rows.Plan.Log.LogInformation(
                "Learnt weights for {Column:l} from {Covariate:l}, in folds by {Folds:l}: {Weighted:l}, and {Plain:l} "
                    + "without them",
                rows.Plan.IsPooled ? "the pool" : Wording.Quote(summary.Source.Name),
                Wording.Quote(columns.Covariate.Name),
                Wording.Printable(columns.Folds(rows.Plan).InWords),
                Wording.Count(Weighted(rows, summary), "discovery", "discoveries"),
                $"{Plain(rows, summary):N0}"
            );
        return summary;
    }

    void IDescribes.AddKeys(JsonObject json, AdjustedRows rows, JobSummary summary)
    {
        FoldSource folds = columns.Folds(rows.Plan);
        foreach ((JsonNode? entry, ColumnSummary column) in json["columns"]!.AsArray().Zip(summary.Columns))
            entry!["learnt_weights"] = new JsonObject
            {
                ["column"] = columns.Covariate.Name,
                ["folds"] = folds.Basis switch
                {
                    FoldBasis.Column => "column",
                    FoldBasis.Ids => "ids",
                    FoldBasis.RowNumber => "row_number",
                    _ => "chromosome",
                },
                ["fold_columns"] = Json.Texts(folds.Columns),
                ["bins"] = MostBins(rows, column),
                ["unweighted_discoveries"] = Plain(rows, column),
                ["gained"] = Weighted(rows, column) - Plain(rows, column),
            };
    }

    void IDescribes.AddFamilyColumns(FamilyTable table, AdjustedRows rows, int column)
    {
        Round plain = LearningStages.Plain(rows)[column];
        table.Integer(
            "weight_bins",
            table.FollowNumbers(() => StoredWeights.Of(rows, column).Select(family => (double)family.Bins))
        );
        table.Integer(
            "unweighted_discoveries",
            table.FollowNumbers(() =>
                (rows.Options.IsGrouped ? plain.MethodOutcomes(0) : [plain.Total(0).Outcome]).Select(outcome =>
                    (double)outcome.Discoveries
                )
            )
        );
    }

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary summary)
    {
        string covariate = Html.Clip(columns.Covariate.Name);
        long gained = Weighted(rows, summary) - Plain(rows, summary);
        int bins = MostBins(rows, summary);
        string inPool = rows.Plan.IsPooled ? " in the pool" : "";
        string[] Sentences() =>
            bins == 1
                ? [$"The tests were too few to learn weights from {covariate}, so all weights were 1."]
                :
                [
                    $"The weights were learnt from {covariate} by independent hypothesis weighting ({Weighting}; "
                        + $"{CrossWeighting}), in {(rows.Options.IsGrouped ? "up to " : "")}{bins} bins, with the "
                        + $"tests divided into folds by {Html.Clip(columns.Folds(rows.Plan).InWords, 120)}.",
                    $"They gave {Wording.Count(Weighted(rows, summary), "discovery", "discoveries")}{inPool}, against "
                        + $"{Plain(rows, summary):N0} without weights.",
                ];
        return new()
        {
            Facts = [("Weights", $"learnt from {columns.Covariate.Name}")],
            Figures = [($"{(gained < 0 ? "lost" : "gained")} by weights{inPool}", $"{Math.Abs(gained):N0}")],
            Passage = Passage.Ranking,
            Sentences = Sentences,
            Citations = bins == 1 ? [] : [Weighting, CrossWeighting],
            Plot = () => WeightPlot.Draw(rows, columns.Covariate.Name, StoredWeights.Of(rows, summary.Index)),
        };
    }

    private static int MostBins(ScannedRows rows, ColumnSummary column) =>
        StoredWeights.Of(rows, column.Index).Max(family => family.Bins);

    /// <summary>In a pool, this and the next are of all its columns.</summary>
    private static long Weighted(AdjustedRows rows, ColumnSummary column) =>
        rows.Main[column.Index].Total(0).Outcome.Discoveries;

    private static long Plain(ScannedRows rows, ColumnSummary column) =>
        LearningStages.Plain(rows)[column.Index].Total(0).Outcome.Discoveries;
}
