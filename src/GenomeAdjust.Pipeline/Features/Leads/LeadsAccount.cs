using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.Leads;

/// <summary>Reports how many leads there are, and how they were chosen.</summary>
internal sealed class LeadsAccount : IDescribes
{
    void IDescribes.AddKeys(JsonObject json, AdjustedRows rows, JobSummary summary)
    {
        foreach ((JsonNode? entry, ColumnSummary column) in json["columns"]!.AsArray().Zip(summary.Columns))
            entry!["leads"] = LeadStages.Leads(rows).Count(lead => lead.Column == column.Index);
    }

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary column) =>
        new()
        {
            Passage = Passage.Findings,
            Sentences = () => ["The test with the smallest p-value was taken as the lead of each family."],
        };
}
