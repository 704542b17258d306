using System.Runtime.InteropServices;
using Microsoft.Extensions.Hosting;

namespace GenomeAdjust.Cli.Hosting;

/// <summary>
/// Stops the host on a signal, and remembers which it was. The host's own lifetime would end with exit code 0.
/// </summary>
internal sealed class SignalLifetime(IHostApplicationLifetime application) : IHostLifetime, IDisposable
{
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private static readonly Dictionary<PosixSignal, int> Numbers = new()
    {
        [PosixSignal.SIGHUP] = 1,
        [PosixSignal.SIGINT] = 2,
        [PosixSignal.SIGTERM] = 15,
    };

    private readonly List<PosixSignalRegistration> registrations = [];

    /// <summary>The first signal that came, if any did.</summary>
    public PosixSignal? Received { get; private set; }

    /// <summary>As a shell reports a process that the signal has killed.</summary>
    public static int ExitCodeFor(PosixSignal signal) => 128 + Numbers[signal];

    public Task WaitForStartAsync(CancellationToken cancellationToken)
    {
        registrations.AddRange(Numbers.Keys.Select(signal => PosixSignalRegistration.Create(signal, Stop)));

        // A write past ulimit -f is to fail as any other does, and not to kill.
        if (!OperatingSystem.IsWindows())
            registrations.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => registrations.ForEach(registration => registration.Dispose());

    private void Stop(PosixSignalContext context)
    {
        context.Cancel = true;
        Received ??= context.Signal;
        application.StopApplication();
    }
}
