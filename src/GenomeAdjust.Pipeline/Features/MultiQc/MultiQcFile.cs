using System.IO.Hashing;
using System.Text;
using System.Text.Json.Nodes;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Locations;

namespace GenomeAdjust.Pipeline.Features.MultiQc;

/// <summary>
/// MultiQC's custom content: a table with a row for each p column. MultiQC joins the rows of all runs by their names,
/// and keeps the headers and description of one run alone. So these are the same for every run, and whatever differs is
/// in the row.
/// </summary>
internal sealed class MultiQcFile(string path)
{
    public JsonObject Content(JobSummary summary) =>
        new()
        {
            ["id"] = "genomeadjust",
            ["section_name"] = "GenomeAdjust",
            ["description"] = "Tests, and discoveries at each run's alpha after adjustment for multiple testing.",
            ["plot_type"] = "table",
            ["pconfig"] = new JsonObject { ["id"] = "genomeadjust_table", ["title"] = "GenomeAdjust" },
            ["headers"] = new JsonObject(Headers()),
            ["data"] = new JsonObject(
                summary.Columns.Select(column =>
                    KeyValuePair.Create(Name(summary, column), (JsonNode?)Row(summary, column))
                )
            ),
        };

    private static IEnumerable<KeyValuePair<string, JsonNode?>> Headers()
    {
        static KeyValuePair<string, JsonNode?> Header(string key, string format = "{:,.0f}") =>
            new(key, new JsonObject { ["title"] = key.Replace('_', ' '), ["format"] = format });
        return
        [
            Header("tests"),
            Header("missing"),
            Header("zeros"),
            Header("lambda", "{:.3f}"),
            Header("pi0", "{:.3f}"),
            Header("alpha", "{:g}"),
            Header("families"),
            Header("across", "{}"),
            Header("groups_that_pass"),
            .. Method.Choices.Append(Method.PermutationThreshold).Select(method => Header($"{method}_discoveries")),
        ];
    }

    private static JsonObject Row(JobSummary summary, ColumnSummary column)
    {
        JobOptions options = summary.Plan.Options;
        var row = new JsonObject
        {
            ["tests"] = column.Tests,
            ["missing"] = column.Missing,
            ["zeros"] = column.Counted.Zeros,
            ["alpha"] = options.Alpha,
        };
        if (column.Family?.Lambda is { } lambda && double.IsFinite(lambda))
            row["lambda"] = lambda;
        if (column.Family?.Pi0 is { } pi0 && double.IsFinite(pi0))
            row["pi0"] = pi0;
        if (options.IsGrouped)
            row["families"] = summary.Families;
        if (column.Across is { } across)
            (row["across"], row["groups_that_pass"]) = (across.Method.Name, across.PassingGroups);
        foreach (MethodSummary method in column.Results)
            row[$"{method.Method}_discoveries"] = method.Discoveries;
        return row;
    }

    /// <summary>
    /// The folder and stem of the output, or else of the input, and a hash that tells apart the runs that share those.
    /// MultiQC does not escape a name, and cuts it at endings such as .sorted or _peaks, so only letters, digits and
    /// dashes are kept.
    /// </summary>
    private string Name(JobSummary summary, ColumnSummary column)
    {
        JobOptions options = summary.Plan.Options;
        string table = options.Output is null or "-" ? summary.Plan.Inputs.Files[0].File.Name : options.Output;
        string output = Path.TrimEndingDirectorySeparator(Location.Of(table).Full);
        string run = $"{output}\0{Location.Of(path).Full}\0{column.Source.Name}";
        string name = string.Join(
            '-',
            [
                Path.GetFileName(Path.GetDirectoryName(output)),
                Format.Stem(Path.GetFileName(output)),
                .. summary.Columns.Length > 1 ? [column.Source.Name] : Array.Empty<string>(),
                $"{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(run)):x8}",
            ]
        );
        return string.Concat(name.Select(c => char.IsLetterOrDigit(c) ? c : '-')).Trim('-');
    }
}
