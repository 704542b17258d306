using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using GenomeAdjust.Families;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Results;

/// <summary>The JSON that other programs read. Keys may be added; none may be renamed or removed.</summary>
internal static class SummaryJson
{
    public const int SchemaVersion = 1;

    public static byte[] Summary(
        JobSummary summary,
        IEnumerable<(string Stage, double Seconds)> times,
        RunFigures figures
    )
    {
        (JobPlan plan, JobOptions options) = (summary.Plan, summary.Plan.Options);
        return Bytes(
            new JsonObject
            {
                ["schema_version"] = SchemaVersion,
                ["version"] = Product.Version,
                ["inputs"] = Texts(plan.Inputs.Files.Select(input => input.File.Name)),
                ["output"] = options.Output,
                ["rows"] = summary.Rows,
                ["excluded"] = summary.Excluded,
                ["alpha"] = options.Alpha,
                ["family"] = Family(plan, summary.Families),
                ["columns"] = new JsonArray([.. summary.Columns.Select(column => Column(column, options))]),
                ["warnings"] = Texts(plan.Warnings.Gathered),
                ["options"] = options.AsGiven.DeepClone(),
                ["threads"] = plan.Budget.Threads,
                ["stage_seconds"] = new JsonObject(
                    times.Select(time => KeyValuePair.Create(time.Stage, (JsonNode?)Math.Round(time.Seconds, 4)))
                ),
                ["peak_memory_bytes"] = figures.PeakMemory(),
                ["spilled_bytes"] = figures.SpilledBytes,
            }
        );
    }

    /// <summary>
    /// What a Parquet footer records. It holds no paths or times, so the same job gives the same bytes.
    /// </summary>
    public static string Provenance(Job job) =>
        new JsonObject
        {
            ["version"] = Product.Version,
            ["methods"] = Texts(job.Options.Methods.Select(chosen => chosen.Method.Name)),
            ["alpha"] = job.Options.Alpha,
            ["family"] = Family(job.Plan, job.Families),
            ["columns"] = new JsonArray([
                .. job.Plan.PColumns.Select(
                    (column, c) =>
                        new JsonObject
                        {
                            ["name"] = column.Name,
                            ["scale"] = column.ScaleName,
                            ["tests"] = JobSummary.Tests(job.Main[c], job.Families),
                            ["added"] = Texts(
                                job.Plan.NewColumns.Where(added => added.PColumn == c).Select(added => added.Name)
                            ),
                        }
                ),
            ]),
        }.ToJsonString();

    private static JsonObject Family(JobPlan plan, int families) =>
        new()
        {
            ["kind"] =
                plan.Options.By.Count > 0 ? "by"
                : plan.Options.PerFile ? "per_file"
                : "all",
            ["by"] = Texts(plan.Options.By),
            ["per_file"] = plan.Options.PerFile,
            ["files"] = plan.Inputs.Files.Count,
            ["families"] = families,
            ["description"] = plan.FamilyDescription,
        };

    private static JsonObject Column(ColumnSummary column, JobOptions options) =>
        new()
        {
            ["name"] = column.Source.Name,
            ["scale"] = column.Source.ScaleName,
            ["reason"] = column.Source.Reason,
            ["other_tests"] = Texts(column.Source.OtherTests),
            ["tested"] = column.Counted.Tested,
            ["missing"] = column.Missing,
            ["zeros"] = column.Counted.Zeros,
            ["invalid"] = column.Counted.Invalid,
            ["tests"] = column.Tests,
            ["lambda"] = Number(column.Family?.Lambda),
            ["pi0"] = Number(column.Family?.Pi0),
            ["simes_p"] = PValue(column.Family?.Simes),
            ["simes_neglog10_p"] = Logarithm(column.Family?.Simes),
            ["bonferroni_p"] = PValue(column.Family?.Bonferroni),
            ["bonferroni_neglog10_p"] = Logarithm(column.Family?.Bonferroni),
            ["true_discoveries"] = options.Weights is null ? column.Family?.TrueDiscoveries : null,
            ["methods"] = new JsonArray([
                .. column.Methods.Select(method => Method(method, column.Family is not null, options)),
            ]),
        };

    private static JsonObject Method(MethodSummary method, bool isOneFamily, JobOptions options)
    {
        MethodOutcome outcome = method.Total.Outcome;
        var json = new JsonObject
        {
            ["name"] = method.Method.Name,
            ["column"] = method.Column,
            ["discoveries"] = method.Discoveries,
            ["p_cutoff"] = PValue(method.Cutoff),
            ["neglog10_p_cutoff"] = Logarithm(method.Cutoff),
        };
        if (isOneFamily && method.Method.Needs != OptionalFacts.None)
            json["pi0"] = double.IsNaN(outcome.Nulls.Share) ? 1 : outcome.Nulls.Share;
        if (method.Method == GenomeAdjust.Method.QValue)
            json["families_without_pi0"] = method.Total.WithoutPi0;
        if (isOneFamily && method.Method == GenomeAdjust.Method.HommelRobust)
            json["true_discoveries"] = outcome.TrueDiscoveries;
        if (method.Across is not { } across)
            return json;
        json["discoveries_within_groups"] = outcome.Discoveries;
        json["across"] = new JsonObject
        {
            ["name"] = options.Across!.Method.Name,
            ["groups"] = across.Groups,
            ["discoveries"] = across.PassingGroups,
            ["p_cutoff"] = PValue(across.Level),
        };
        return json;
    }

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    private static JsonValue? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    /// <summary>
    /// JSON has room for 1e-400, though most of its readers make that 0; hence the logarithm beside it.
    /// </summary>
    private static JsonNode? PValue(double? key) =>
        key is { } known && known < double.PositiveInfinity
            ? JsonNode.Parse(CellText.ToString(known, PValueScale.P))
            : null;

    private static JsonValue? Logarithm(double? key) =>
        key is { } known ? Number(Scales.FromKey(known, PValueScale.NegativeLog10)) : null;

    public static byte[] Bytes(JsonObject json) =>
        Encoding.UTF8.GetBytes(
            json.ToJsonString(
                new JsonSerializerOptions
                {
                    WriteIndented = true,
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            ) + "\n"
        );
}
