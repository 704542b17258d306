using GenomeAdjust.Methods;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Weights;

/// <summary>Stores the weight of each row, and sends it through the sort with its p-value.</summary>
internal sealed class WeightedRanking(NamedColumn column) : IScans, IJudges, IAdjusts, IDescribes
{
    private readonly Covariate weights = new(
        column,
        OptionRules.LeastWeight,
        OptionRules.LargestWeight,
        $"is no weight: {OptionRules.WeightRule}, and every test needs one."
    )
    {
        AlsoValid = 0,
    };

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [weights.Scan()];

    void IJudges.Judge(ScannedRows rows)
    {
        if (rows.Found(weights.Largest) == 0)
            rows.Plan.Warnings.Add(
                Concern.ZeroWeights,
                $"Every weight in {Wording.Quote(column.Name)} is 0, so every result is 1."
            );
    }

    RowPayload IAdjusts.Payload => new(_ => weights.Values, Weighting.Instance);

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary summary) =>
        new()
        {
            Facts = [("Weights", column.Name)],
            Passage = Passage.Ranking,
            Sentences = () => [$"The weights ({Html.Clip(column.Name)}) were scaled to a mean of 1."],
        };
}
