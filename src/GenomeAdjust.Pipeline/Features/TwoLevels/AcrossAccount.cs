using System.Text.Json.Nodes;
using GenomeAdjust.Groups;
using GenomeAdjust.Pipeline.Levels;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.TwoLevels;

/// <summary>Reports what both levels have found.</summary>
internal sealed class AcrossAccount : IReviews, IDescribes
{
    ColumnSummary IReviews.Review(ColumnSummary column, AdjustedRows rows)
    {
        MethodSummary Decided(MethodSummary within, int? method)
        {
            GroupResults groups = rows.Plan.Study!.Results(rows, column.Index, method);
            DiscoveryCount all = DiscoveryCount.Sum(groups.Significant);
            return within with { Discoveries = all.Count, Cutoff = all.Cutoff, Across = groups.Decision };
        }

        return rows.Plan.DecidesOnRawP
            ? column with
            {
                ByThreshold = Decided(new(rows.Plan.Study!.MethodOfRawP, column.Source.Name, default), method: null),
            }
            : column with
            {
                Methods = [.. column.Methods.Select((within, method) => Decided(within, method))],
            };
    }

    void IDescribes.AddKeys(JsonObject json, AdjustedRows rows, JobSummary summary)
    {
        IEnumerable<JsonNode?> entries = json["columns"]!.AsArray().SelectMany(column => column!["methods"]!.AsArray());
        foreach (
            (JsonNode? entry, MethodSummary method) in entries.Zip(summary.Columns.SelectMany(column => column.Results))
        )
        {
            if (method.Across is not { } decision)
                continue;
            entry!["discoveries_within_groups"] = rows.Plan.DecidesOnRawP ? null : method.Total.Outcome.Discoveries;
            entry["across"] = new JsonObject
            {
                ["name"] = decision.Method.Name,
                ["groups"] = decision.Groups,
                ["discoveries"] = decision.PassingGroups,
                ["p_cutoff"] = Json.PValue(decision.Level),
                ["group_p"] = decision.GroupP,
                ["pi0"] = Json.Number(decision.Pi0),
                ["row_level"] = Json.PValue(decision.RowLevel),
            };
        }
    }

    ReportNote IDescribes.Note(AdjustedRows rows, ColumnSummary column) =>
        AcrossSentences.Note(rows.Plan.Study!, column.Across!);
}
