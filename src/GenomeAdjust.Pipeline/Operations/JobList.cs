using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Pipeline.Run.Local;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Pipeline.Operations;

/// <summary>A job of a <see cref="JobList"/>.</summary>
/// <param name="Index">Its place in the job files.</param>
/// <param name="Name">As its file gives it, or else that of its first output or input.</param>
/// <param name="Sources">The jobs whose outputs it reads, by their places.</param>
/// <param name="After">Those, and the earlier jobs that it would disturb. All must end before it starts.</param>
internal sealed record ListedJob(int Index, string Name, int[] Sources, int[] After);

/// <summary>The jobs of some job files, which may run at once within one budget of threads and memory.</summary>
internal sealed class JobList : IDisposable
{
    private static readonly Option SkipDone = Option.Flag(
        Topic.Common,
        "--skip-done",
        "Pass over the jobs whose inputs, options and outputs are unchanged."
    );
    private static readonly Option MostJobs = Option.Value(
        Topic.Common,
        "--jobs",
        "N",
        "The most jobs at once. [default: what the threads and memory allow]"
    );
    private readonly NamedJob[] jobs;
    private readonly SharedBudget? budget;
    private readonly string[] inputs;
    private readonly bool skipsDone;

    /// <summary>Checks the options of all jobs, but not their inputs: a job may make them.</summary>
    public JobList(Arguments given, ILogger log)
    {
        if (given.Operands is [] || given.Operands.Contains(""))
            throw Fault.Usage("JOB.json is required: a file with one job or many.");
        int? most = (int?)given.Whole(MostJobs, 1, 4096);
        var warnings = new Warnings(log);
        jobs = [.. given.Operands.SelectMany(path => JobFile.Read(path, warnings.Add))];
        foreach (NamedJob job in jobs)
            job.Options.Strictness.Enforce(warnings.All);
        inputs = [.. jobs.SelectMany(job => job.Options.Inputs.Concat(job.Options.OtherInputs)).Distinct()];
        skipsDone = given.Has(SkipDone);
        Jobs = JobOrder.Of(jobs);
        budget = SharedBudget.For([.. jobs.Select(job => job.Options)], most);
    }

    public static Option[] Options => [SkipDone, MostJobs];

    /// <summary>Each comes after those that it waits for.</summary>
    public IReadOnlyList<ListedJob> Jobs { get; }

    public int MostAtOnce => budget?.Lanes ?? 1;

    /// <summary>Waits for the job's share of the budget, and runs it. Returns null where it was done already.</summary>
    public JobResult? Run(ListedJob job, JobContext context)
    {
        JobOptions options = jobs[job.Index].Options with { ReadByOthers = inputs };
        JobResult? result = null;
        void RunWith(Resources? share)
        {
            context.Log.LogInformation("Starting as job {Number} of {Jobs}", job.Index + 1, jobs.Length);
            using var plan = new JobPlan(options, context.Log, share);
            DoneStamp? stamp = DoneStamp.BesideOutput(plan);
            if (skipsDone && stamp is { Holds: true })
            {
                context.Log.LogInformation("Skipped: {Output:l} is up to date", options.FirstOutput);
                return;
            }
            result = LocalRun.Run(plan, context.Progress, context.Cancellation).ToResult();
            stamp?.Write();
        }
        if (budget is null)
            RunWith(null);
        else
            budget.Run(options, RunWith, context.Log, context.Cancellation);
        return result;
    }

    public void Dispose() => budget?.Dispose();
}
