using System.Text.Json.Nodes;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;

namespace GenomeAdjust.Pipeline.Features.Summary;

/// <summary>The JSON that other programs read. Keys may be added; none may be renamed or removed.</summary>
internal static class SummaryFile
{
    private const int SchemaVersion = 1;

    public static byte[] Content(AdjustedRows rows, JobSummary summary)
    {
        JobPlan plan = summary.Plan;
        JobOptions options = plan.Options;
        var json = new JsonObject
        {
            ["schema_version"] = SchemaVersion,
            ["version"] = Product.Version,
            ["inputs"] = Json.Texts(plan.Inputs.Files.Select(input => input.File.Name)),
            ["output"] = options.Output,
            ["rows"] = summary.Rows,
            ["excluded"] = summary.Excluded,
            ["alpha"] = options.Alpha,
            ["family"] = Provenance.Family(plan, summary.Families),
            ["columns"] = new JsonArray([.. summary.Columns.Select(Column)]),
            ["warnings"] = Json.Texts(plan.Warnings.Gathered.Select(warning => warning.Text)),
            ["named_warnings"] = new JsonArray([
                .. plan.Warnings.Gathered.Select(warning => new JsonObject
                {
                    ["name"] = warning.Name,
                    ["message"] = warning.Text,
                }),
            ]),
            ["options"] = options.AsGiven.DeepClone(),
            ["threads"] = plan.Budget.Threads,
            ["stage_seconds"] = new JsonObject(
                summary.Cost.Stages.Select(time =>
                    KeyValuePair.Create(time.Stage, (JsonNode?)Math.Round(time.Seconds, 4))
                )
            ),
            ["peak_memory_bytes"] = summary.Cost.PeakMemory(),
            ["spilled_bytes"] = summary.Cost.SpilledBytes,
        };
        json["family"]!["pooled"] = plan.IsPooled;
        foreach (IDescribes part in options.Features.At<IDescribes>())
            part.AddKeys(json, rows, summary);
        return Json.Bytes(json);
    }

    private static JsonObject Column(ColumnSummary column) =>
        new()
        {
            ["name"] = column.Source.Name,
            ["scale"] = column.Source.ScaleName,
            ["reason"] = column.Source.Reason,
            ["other_tests"] = Json.Texts(column.Source.OtherTests),
            ["tested"] = column.Counted.Tested,
            ["missing"] = column.Missing,
            ["zeros"] = column.Counted.Zeros,
            ["invalid"] = column.Counted.Invalid,
            ["tests"] = column.Tests,
            ["lambda"] = Json.Number(column.Family?.Lambda),
            ["pi0"] = Json.Number(column.Family?.Pi0),
            ["simes_p"] = Json.PValue(column.Family?.Simes),
            ["simes_neglog10_p"] = Json.Logarithm(column.Family?.Simes),
            ["bonferroni_p"] = Json.PValue(column.Family?.Bonferroni),
            ["bonferroni_neglog10_p"] = Json.Logarithm(column.Family?.Bonferroni),
            ["true_discoveries"] = column.TrueDiscoveries,
            ["methods"] = new JsonArray([.. column.Results.Select(method => Method(method, column))]),
        };

    private static JsonObject Method(MethodSummary method, ColumnSummary column)
    {
        bool isOneFamily = column.Family is not null;
        MethodOutcome outcome = method.Total.Outcome;
        var json = new JsonObject
        {
            ["name"] = method.Method.Name,
            ["column"] = method.Column,
            ["discoveries"] = method.Discoveries,
            ["p_cutoff"] = Json.PValue(method.Cutoff),
            ["neglog10_p_cutoff"] = Json.Logarithm(method.Cutoff),
        };
        if (isOneFamily && method.Method.Needs != OptionalFacts.None)
            json["pi0"] = double.IsNaN(outcome.Nulls.Share) ? 1 : outcome.Nulls.Share;
        if (method.Method == GenomeAdjust.Method.QValue)
            json["families_without_pi0"] = method.Total.WithoutPi0;
        if (isOneFamily && method.Method == GenomeAdjust.Method.HommelRobust)
            json["true_discoveries"] = column.TrueDiscoveries is null ? null : outcome.TrueDiscoveries;
        return json;
    }
}
