using System.Diagnostics;
using GenomeAdjust.Cli.Display;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Run;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Cli.Hosting;

/// <summary>What the worker gives a job to run with.</summary>
internal sealed record Session(ILogger Log, LogSettings Settings, CancellationToken Cancellation)
{
    /// <summary>Set where the job is one of a job file's.</summary>
    public string? JobName { get; init; }

    /// <summary>False where other jobs may be running, which then leaves no room for a progress bar.</summary>
    public bool IsAlone { get; init; } = true;

    public JobContext Context => new(Log, Cancellation);

    /// <summary>Shows a job's progress while it runs, and then its result, if it has one.</summary>
    public void RunAndShow(Func<JobContext, JobResult?> run)
    {
        var clock = Stopwatch.StartNew();
        JobResult? result;
        using (var display = new ProgressDisplay(this))
            result = run(Context with { Progress = display.Progress });
        if (result is not null)
            ClosingTable.Show(result, this, clock.Elapsed);
    }
}
