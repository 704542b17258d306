using System.Collections.Concurrent;
using System.Threading.Channels;
using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Tables.Messages;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Serilog.Extensions.Logging;

namespace GenomeAdjust.Cli.Hosting;

/// <summary>
/// Takes jobs from a channel, as many at once as their budget allows. A job enters the channel when those that it waits
/// for have ended. One that fails stops only the jobs that need its outputs.
/// </summary>
internal sealed class Worker(
    Func<Session, Agenda> listJobs,
    LogSettings settings,
    Serilog.ILogger log,
    IHostApplicationLifetime lifetime
) : BackgroundService
{
    private readonly Channel<WorkItem> ready = Channel.CreateUnbounded<WorkItem>();
    private readonly ConcurrentDictionary<int, TaskCompletionSource<ExitCode>> outcomes = [];

    /// <summary>That of the first job in the list that failed.</summary>
    public ExitCode Outcome { get; private set; } = ExitCode.Bug;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Session session = SessionFor(null, stoppingToken);
        try
        {
            Agenda agenda = await OnOwnThread(() => listJobs(session));
            using JobList? list = agenda.List;
            IEnumerable<Task> lanes = Enumerable
                .Range(0, agenda.MostAtOnce)
                .Select(_ => TakeJobs(agenda, stoppingToken));
            await Task.WhenAll([Offer(agenda.Items, stoppingToken), .. lanes]);
            Outcome = outcomes
                .OrderBy(job => job.Key)
                .Select(job => job.Value.Task.Result)
                .FirstOrDefault(code => code != ExitCode.Done);
        }
        catch (Exception failure)
        {
            Outcome = Report(failure, session);
        }
        lifetime.StopApplication();
    }

    /// <summary>A job computes and waits for files, so it must not take a thread of the pool.</summary>
    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private TaskCompletionSource<ExitCode> OutcomeOf(int job) => outcomes.GetOrAdd(job, _ => new());

    private async Task Offer(IReadOnlyList<WorkItem> items, CancellationToken stopping)
    {
        async Task OfferOne(WorkItem item)
        {
            await Task.WhenAll((item.Listed?.After ?? []).Select(earlier => OutcomeOf(earlier).Task))
                .WaitAsync(stopping);
            await ready.Writer.WriteAsync(item, stopping);
        }
        await Task.WhenAll(items.Select(OfferOne));
        ready.Writer.Complete();
    }

    private async Task TakeJobs(Agenda agenda, CancellationToken stopping)
    {
        await foreach (WorkItem item in ready.Reader.ReadAllAsync(stopping))
        {
            Session session = SessionFor(item.Listed?.Name, stopping) with { IsAlone = agenda.MostAtOnce == 1 };
            ListedJob? failed = agenda.List?.Jobs.FirstOrDefault(other =>
                item.Listed!.Sources.Contains(other.Index) && CodeOf(other) != ExitCode.Done
            );
            OutcomeOf(item.Listed?.Index ?? 0)
                .SetResult(
                    failed is null ? await OnOwnThread(() => Attempt(item, session)) : PassOver(failed, session)
                );
        }
    }

    private ExitCode CodeOf(ListedJob ended) => OutcomeOf(ended.Index).Task.Result;

    /// <summary>What lies under the name of a failed job's output is that of an earlier run.</summary>
    private ExitCode PassOver(ListedJob failed, Session session)
    {
        session.Log.LogError("Not run: it reads an output of {Other:l}, which failed.", Wording.Quote(failed.Name));
        return CodeOf(failed);
    }

    private ExitCode Attempt(WorkItem item, Session session)
    {
        try
        {
            session.Cancellation.ThrowIfCancellationRequested();
            item.Run(session);
            return ExitCode.Done;
        }
        catch (Exception failure)
        {
            return Report(failure, session);
        }
    }

    private ExitCode Report(Exception exception, Session session)
    {
        var failure = Failure.Of(exception);
        if (!session.Cancellation.IsCancellationRequested)
            session.Log.LogError(settings.Verbose ? exception : null, "{Problem:l}", failure.Message);
        return failure.Code;
    }

    private Session SessionFor(string? job, CancellationToken stopping) =>
        new(
            new SerilogLoggerProvider(job is null ? log : log.ForContext(LogSettings.JobProperty, job)).CreateLogger(
                typeof(Worker).FullName!
            ),
            settings,
            stopping
        )
        {
            JobName = job,
        };
}
