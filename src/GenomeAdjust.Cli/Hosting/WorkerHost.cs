using GenomeAdjust.Tables.Replacing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;

namespace GenomeAdjust.Cli.Hosting;

/// <summary>
/// Builds the host around the <see cref="Worker"/>, and runs it until the jobs are done or a signal comes.
/// </summary>
internal static class WorkerHost
{
    /// <summary>
    /// How long a job is given to notice that it is cancelled. One that waits for a pipe never will, and need not:
    /// nothing that it holds outlives the process, except its temporary files.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(200);

    /// <summary>Returns the exit code.</summary>
    public static int Run(LogSettings settings, Func<Session, Agenda> listJobs)
    {
        using Serilog.Core.Logger log = settings.CreateLogger();

        // The host wants a folder, and reads nothing from it. The program's own may be closed to this user, or deleted.
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
            new() { ContentRootPath = Path.GetFullPath("/") }
        );
        builder
            .Services.AddSerilog(log)
            .Configure<HostOptions>(options => options.ShutdownTimeout = Patience)
            .AddSingleton<SignalLifetime>()
            .AddSingleton<IHostLifetime>(services => services.GetRequiredService<SignalLifetime>())
            .AddSingleton(services => new Worker(
                listJobs,
                settings,
                log,
                services.GetRequiredService<IHostApplicationLifetime>()
            ))
            .AddHostedService(services => services.GetRequiredService<Worker>());
        using IHost host = builder.Build();
        SignalLifetime lifetime = host.Services.GetRequiredService<SignalLifetime>();
        try
        {
            host.Start();
            host.WaitForShutdown();
        }
        catch (OperationCanceledException) when (lifetime.Received is not null)
        {
            // The signal came while the host was starting.
        }
        if (lifetime.Received is not { } signal)
            return (int)host.Services.GetRequiredService<Worker>().Outcome;

        Staging.RemoveAllAndClose();

        // The log may be a pipe that nobody reads.
        Task.WaitAny([Task.Run(() => log.Error("Stopped by {Signal}", signal))], Patience);
        return SignalLifetime.ExitCodeFor(signal);
    }
}
