using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;

namespace GenomeAdjust.Pipeline.Results;

/// <summary>Says how the new columns were made.</summary>
internal static class Provenance
{
    /// <summary>
    /// What a format with metadata records. It holds no paths or times, so the same job gives the same bytes.
    /// </summary>
    public static string ForFooter(AdjustedRows rows) =>
        new JsonObject
        {
            ["version"] = Product.Version,
            ["methods"] = Json.Texts(rows.Options.Methods.Select(chosen => chosen.Method.Name)),
            ["alpha"] = rows.Options.Alpha,
            ["family"] = Family(rows.Plan, rows.Families),
            ["columns"] = new JsonArray([
                .. rows.Plan.PColumns.Select(
                    (column, c) =>
                        new JsonObject
                        {
                            ["name"] = column.Name,
                            ["scale"] = column.ScaleName,
                            ["tests"] = rows.Tests(c),
                            ["added"] = Json.Texts(
                                rows.Plan.NewColumns.Where(added => added.PColumn == c).Select(added => added.Name)
                            ),
                        }
                ),
            ]),
        }.ToJsonString();

    public static JsonObject Family(JobPlan plan, int families) =>
        new()
        {
            ["kind"] =
                plan.Options.By.Count > 0 ? "by"
                : plan.Options.PerFile ? "per_file"
                : "all",
            ["by"] = Json.Texts(plan.Options.By),
            ["per_file"] = plan.Options.PerFile,
            ["files"] = plan.Inputs.Files.Count,
            ["families"] = families,
            ["description"] = plan.FamilyDescription,
        };
}
