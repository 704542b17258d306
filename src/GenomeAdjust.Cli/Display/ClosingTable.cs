using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Cli.Display;

/// <summary>What a job found, for the end of its run.</summary>
internal static class ClosingTable
{
    public static void Show(JobResult result, Session session, TimeSpan elapsed)
    {
        foreach (MethodResult method in result.Methods)
        {
            session.Log.Log(
                session.Settings.Json ? LogLevel.Information : LogLevel.Debug,
                "{Column:l}: {Discoveries} discoveries among {Tests} tests, {Missing} missing",
                method.Column,
                method.Discoveries,
                method.Tests,
                method.Missing
            );
        }
        if (session.Settings is { Quiet: false, Json: false })
        {
            string table = (session.JobName is { } job ? $"Job {Wording.Quote(job)}\n" : "") + Table(result);
            if (result.WritesStream)
                ProgressDisplay.WriteAbove(table + "\n");
            else
                Console.Out.WriteLine(table);
        }
        string rows = Wording.Count(result.Rows, "row");
        string outputs = result.Outputs is [] ? "no file (-o writes the table)" : string.Join(", ", result.Outputs);
        string peak = Wording.Size(result.PeakMemory);
        if (result.WritesTable)
            session.Log.LogInformation(
                "Wrote {Rows:l} to {Output:l} in {Seconds:F2} s; peak memory {Peak:l}",
                rows,
                outputs,
                elapsed.TotalSeconds,
                peak
            );
        else
            session.Log.LogInformation(
                "Read {Rows:l} and wrote {Output:l} in {Seconds:F2} s; peak memory {Peak:l}",
                rows,
                outputs,
                elapsed.TotalSeconds,
                peak
            );
    }

    private static string Table(JobResult result) =>
        Screen.Table(
            [
                "column",
                "method",
                "tests",
                "missing",
                $"discoveries at {result.Alpha}",
                "raw p cut-off",
                .. result.Methods[0].Across is null ? Array.Empty<string>() : ["groups that pass"],
            ],
            result.Methods.Select(method => Row(method, hasGroups: result.Methods[0].Across is not null)),
            textColumns: 2
        );

    private static string[] Row(MethodResult method, bool hasGroups) =>
        [
            method.Column,
            method.Method.Name,
            $"{method.Tests:N0}",
            $"{method.Missing:N0}",
            $"{method.Discoveries:N0}",
            Screen.P(method.Cutoff),
            .. hasGroups
                ? [method.Across is { } across ? $"{across.PassingGroups:N0} of {across.Groups:N0}" : ""]
                : Array.Empty<string>(),
        ];
}
