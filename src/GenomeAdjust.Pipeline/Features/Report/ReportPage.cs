using System.Text;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Selection;
using GenomeAdjust.Tables.Detection;
using GenomeAdjust.Tables.Messages;
using static GenomeAdjust.Pipeline.Drawing.Html;

namespace GenomeAdjust.Pipeline.Features.Report;

/// <summary>The page that <c>--report</c> writes. It holds no times, so the same job gives the same bytes.</summary>
internal static class ReportPage
{
    private const int MostBytes = 2_900_000;
    private const int MostColumnsListed = 500;
    private const int LongestWarning = 1000;

    public static byte[] Draw(AdjustedRows rows, JobSummary summary)
    {
        string title = $"GenomeAdjust report: {Clip(Path.GetFileName(rows.Plan.InputName))}";
        ReportNote[] notes = ColumnView.NotesOf(rows, summary.Columns[0]);
        List<Html> body =
        [
            Tag("h1", title),
            Facts(summary, notes),
            Warnings(rows.Plan.Warnings.Gathered),
            Overview(summary),
        ];
        int shown = 0;
        int room = MostBytes - body.Sum(part => part.Bytes);
        foreach (ReportData data in ReportData.Load(rows))
        {
            Html section = ColumnSection.Draw(new ColumnView(rows, summary, summary.Columns[shown], data));
            if ((room -= section.Bytes) < 0)
                break;
            body.Add(section);
            shown++;
        }
        if (shown < summary.Columns.Length)
            body.Add(Tag("p class='warnings'", $"Plots show the first {shown} of {summary.Columns.Length} columns."));
        body.Add(Tag("h2", "References"));
        body.Add(Tag("ul class='references'", Citations.For(rows.Options, notes).Select(full => Tag("li", full))));

        return Encoding.UTF8.GetBytes(
            $"""
            <!DOCTYPE html>
            <html lang='en'>
            <head>
            <meta charset='utf-8'/>
            <meta name='viewport' content='width=device-width, initial-scale=1'/>
            <meta http-equiv='Content-Security-Policy' content="default-src 'none'; style-src 'unsafe-inline'"/>
            {Tag("title", title)}
            <style>
            {StyleSheet.Text}
            </style>
            </head>
            {Tag("body", Join(body))}
            </html>

            """
        );
    }

    private static Html Facts(JobSummary summary, ReportNote[] notes)
    {
        JobPlan plan = summary.Plan;
        JobOptions options = summary.Plan.Options;
        static Html Fact(string name, string text) => Join(Tag("dt", name), Tag("dd", text));
        string files =
            string.Join(", ", plan.Inputs.Files.Take(5).Select(input => input.File.Name))
            + (plan.Inputs.Files.Count > 5 ? $" and {plan.Inputs.Files.Count - 5:N0} more" : "");
        string filters = string.Join(
            " and ",
            options.Where.Select(filter =>
                filter is ValueFilter chosen ? $"{chosen.Column} is {string.Join(" or ", chosen.Values)}" : $"{filter}"
            )
        );
        string scales = string.Join(
            "; ",
            summary
                .Columns.GroupBy(column => column.Source.ScaleName)
                .Select(same => $"{Wording.List(same.Select(column => column.Source.Name), 5)} on the scale {same.Key}")
        );
        string families = options.IsGrouped ? $": {summary.Families:N0} in all, which the plots pool" : "";
        return Tag(
            "dl class='job'",
            Fact("Read", $"{Wording.Count(summary.Rows, "row")} from {files}"),
            options.Where.Count == 0 ? Nothing : Fact("Tests", $"rows where {filters}; {summary.Excluded:N0} left out"),
            Fact("p-values", scales),
            plan.PColumns[0].OtherTests is [_, ..] others ? Fact("Not adjusted", OtherTest.List(others)) : Nothing,
            Fact("Family", plan.FamilyDescription + families),
            Join(notes.SelectMany(note => note.Facts).Select(fact => Fact(fact.Name, fact.Text))),
            plan.Warnings.All.Length > 0 ? Nothing : Fact("Warnings", "none")
        );
    }

    /// <summary>Sorted, because threads give them in any order.</summary>
    private static Html Warnings(Warning[] warnings) =>
        warnings.Length == 0
            ? Nothing
            : Tag(
                "ul class='warnings'",
                warnings
                    .OrderBy(warning => warning.Text, StringComparer.Ordinal)
                    .Select(warning => Tag("li", $"{Clip(warning.Text, LongestWarning)} [{warning.Name}]"))
            );

    private static Html Overview(JobSummary summary) =>
        summary.Columns.Length == 1
            ? Nothing
            : Join(
                Tag("h2", $"Discoveries at α = {summary.Plan.Options.Alpha}"),
                Table(
                    "overview",
                    [
                        "column",
                        "tests",
                        "missing",
                        "zeros",
                        .. summary.Columns[0].Methods.Select(used => used.Method.Title),
                    ],
                    summary
                        .Columns.Take(MostColumnsListed)
                        .Select(column =>
                            (Html[])
                                [
                                    Clip(column.Source.Name),
                                    $"{column.Tests:N0}",
                                    $"{column.Missing:N0}",
                                    $"{column.Counted.Zeros:N0}",
                                    .. column.Methods.Select(method => Tag("b", $"{method.Discoveries:N0}")),
                                ]
                        )
                ),
                summary.Columns.Length <= MostColumnsListed
                    ? Nothing
                    : Tag("p class='note'", $"These are the first {MostColumnsListed} columns. --summary lists all.")
            );
}
