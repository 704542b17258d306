using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Features.Regions;

/// <summary>Reports the regions, and how many rows each held.</summary>
internal sealed class ExclusionAccount(Region[] regions, Func<JobPlan, RegionScan> scan) : IReviews, IDescribes
{
    ColumnSummary IReviews.Review(ColumnSummary column, AdjustedRows rows)
    {
        foreach ((Region region, long count) in column.Index == 0 ? Counts(rows) : [])
            rows.Plan.Log.LogInformation("Left out {Rows:l} in {Region:l}", Wording.Count(count, "row"), $"{region}");
        return column;
    }

    void IDescribes.AddKeys(JsonObject json, AdjustedRows rows, JobSummary summary) =>
        json["excluded_regions"] = new JsonArray([
            .. Counts(rows)
                .Select(one => new JsonObject
                {
                    ["chromosome"] = one.Region.Holder,
                    ["start"] = one.Region.Start,
                    ["end"] = one.Region.End,
                    ["rows"] = one.Rows,
                }),
        ]);

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary column)
    {
        string listed = Prose.Series([
            .. Counts(rows).Select(one => $"{one.Region} ({Wording.Count(one.Rows, "row")})"),
        ]);
        return new()
        {
            Facts = [("Left out", listed)],
            Passage = Passage.Preparation,
            Sentences = () => [$"The rows in {listed} were not tested."],
        };
    }

    private IEnumerable<(Region Region, long Rows)> Counts(ScannedRows rows) =>
        regions.Zip(scan(rows.Plan).Of(rows).Rows);
}
