using System.CommandLine;
using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Cli.Options;
using GenomeAdjust.Pipeline;
using GenomeAdjust.Pipeline.Outputs;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Files;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Cli.Commands;

internal static class RunCommand
{
    private static readonly Argument<string[]> Files = Declare.Paths(
        "JOB.json",
        "A file with one job or many; their keys are the options of adjust."
    );
    private static readonly Option<bool> SkipDone = Declare.Flag(
        "--skip-done",
        "Pass over the jobs whose inputs, options and outputs are unchanged."
    );

    public static Verb Verb =>
        new("run", "Run the jobs in a file.", [Files, SkipDone], Jobs) { Examples = ["run nightly.json --skip-done"] };

    /// <summary>All options are checked before the first job starts, but not inputs: a job may make them.</summary>
    private static IEnumerable<Action<Session>> Jobs(ParseResult parsed, Session session)
    {
        var warnings = new Warnings(session.Log);
        (string Name, JobOptions Options)[] jobs =
        [
            .. parsed.Paths(Files).SelectMany(path => JobFile.Read(path, warnings.Add)),
        ];
        Array.ForEach(jobs, job => OutputFormat.Of(job.Options.Output));
        CheckOutputs(jobs.SelectMany(job => job.Options.SideOutputs.Append(job.Options.Output)));
        return jobs.Select(
            (job, index) =>
                (Action<Session>)(
                    _ =>
                    {
                        session.Log.LogInformation(
                            "Job {Number} of {Jobs}: {Name:l}",
                            index + 1,
                            jobs.Length,
                            job.Name
                        );
                        try
                        {
                            Run(job.Options, parsed.GetValue(SkipDone), session);
                        }
                        catch (JobException e)
                        {
                            throw new JobException(e.Code, $"Job {Wording.Quote(job.Name)}: {e.Message}", e);
                        }
                    }
                )
        );
    }

    private static void CheckOutputs(IEnumerable<string> outputs)
    {
        var files = new HashSet<string>();
        foreach (string output in outputs.Where(name => !new StagedFile(name).IsStream))
        {
            if (!files.Add(Posix.Resolve(output)))
                throw JobException.Usage($"{output} is named for two outputs.");
        }
    }

    private static void Run(JobOptions options, bool skipDone, Session session)
    {
        using var plan = new JobPlan(options, session.Log);
        DoneStamp? stamp = new StagedFile(options.Output).IsStream ? null : DoneStamp.BesideOutput(plan);
        if (skipDone && stamp is { Holds: true })
        {
            session.Log.LogInformation("Skipped: {Output:l} is up to date", options.Output);
            return;
        }
        AdjustCommand.Run(plan, session);
        stamp?.Write();
    }
}
