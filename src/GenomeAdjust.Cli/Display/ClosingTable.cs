using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Pipeline;
using GenomeAdjust.Pipeline.Outputs;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Tables;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Cli.Display;

/// <summary>What a job found, for the end of its run.</summary>
internal static class ClosingTable
{
    public static void Show(JobSummary summary, Session session, TimeSpan elapsed)
    {
        JobOptions options = summary.Plan.Options;
        var results = (
            from column in summary.Columns
            from method in column.Methods
            select (Column: column, Method: method)
        ).ToArray();
        foreach (var (column, method) in results)
        {
            session.Log.Log(
                session.Settings.Json ? LogLevel.Information : LogLevel.Debug,
                "{Column:l}: {Discoveries} discoveries among {Tests} tests, {Missing} missing",
                method.Column,
                method.Discoveries,
                column.Tests,
                column.Missing
            );
        }

        string table = Screen.Table(
            [
                "column",
                "method",
                "tests",
                "missing",
                $"discoveries at {options.Alpha}",
                "raw p cut-off",
                .. options.Across is null ? Array.Empty<string>() : ["groups that pass"],
            ],
            results.Select(result =>
                (IEnumerable<string>)
                    [
                        result.Method.Column,
                        result.Method.Method.Name,
                        $"{result.Column.Tests:N0}",
                        $"{result.Column.Missing:N0}",
                        $"{result.Method.Discoveries:N0}",
                        Screen.P(result.Method.Cutoff),
                        .. result.Method.Across is { } across
                            ? [$"{across.PassingGroups:N0} of {across.Groups:N0}"]
                            : Array.Empty<string>(),
                    ]
            ),
            textColumns: 2
        );
        if (session.Settings is { Quiet: false, Json: false })
        {
            if (options.SideOutputs.Append(options.Output).Any(name => new StagedFile(name).IsStream))
                ProgressDisplay.WriteAbove(table + "\n");
            else
                Console.Out.WriteLine(table);
        }
        session.Log.LogInformation(
            "Wrote {Rows:l} to {Output:l} in {Seconds:F2} s; peak memory {Peak:l}",
            Wording.Count(summary.Rows, "row"),
            string.Join(", ", options.SideOutputs.Prepend(options.Output)),
            elapsed.TotalSeconds,
            Wording.Size(Resources.PeakMemory())
        );
    }
}
