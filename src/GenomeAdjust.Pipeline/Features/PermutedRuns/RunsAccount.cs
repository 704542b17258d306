using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Features.PermutedRuns;

/// <summary>Reports what the permuted runs were.</summary>
internal sealed class RunsAccount : IReviews, IDescribes
{
    ColumnSummary IReviews.Review(ColumnSummary column, AdjustedRows rows)
    {
        ScannedRows nulls = rows.Companion();
        rows.Plan.Log.LogInformation(
            "Compared with {Runs:l}: {Values:l} from {Column:l} in {Files:l}",
            Wording.Count(Runs.CountOf(rows), "permuted run"),
            Wording.Count(nulls.Tally.Columns[0].Tested, "p-value"),
            Wording.Quote(nulls.Plan.PColumns[0].Name),
            Wording.Count(nulls.Plan.Inputs.All.Count(), "file")
        );
        return column;
    }

    void IDescribes.AddKeys(JsonObject json, AdjustedRows rows, JobSummary summary)
    {
        ScannedRows nulls = rows.Companion();
        json["permuted_runs"] = new JsonObject
        {
            ["runs"] = Runs.CountOf(rows),
            ["inputs"] = Json.Texts(nulls.Plan.Inputs.All.Select(input => input.File.Name)),
            ["column"] = nulls.Plan.PColumns[0].Name,
            ["scale"] = nulls.Plan.PColumns[0].ScaleName,
            ["tested"] = nulls.Tally.Columns[0].Tested,
        };
    }

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary column)
    {
        string runs = Wording.Count(Runs.CountOf(rows), "permuted run");
        bool ofGroups = rows.Options.Groups.AreJudgedByRuns;
        string counted = ofGroups ? "the families whose smallest p-value reached it" : "the p-values up to it";
        return new()
        {
            Facts = [("Null", $"{runs} in {Wording.Count(rows.Plan.Companion!.Inputs.All.Count(), "file")}")],
            Passage = ofGroups ? Passage.Findings : Passage.Size,
            Sentences = () =>
                [
                    $"The false discovery rate at a threshold was estimated from B = {runs} as (1 + V) / (B R), where "
                        + $"V counts {counted} in those runs, and R in the real one.",
                ],
        };
    }
}
