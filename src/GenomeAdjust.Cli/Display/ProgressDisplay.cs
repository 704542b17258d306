using System.Diagnostics;
using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Pipeline.Run;
using Microsoft.Extensions.Logging;

namespace GenomeAdjust.Cli.Display;

/// <summary>
/// A bar on a terminal; elsewhere, or beside other jobs, a log line now and then. A job that ends within the first tick
/// shows neither.
/// </summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const string EraseLine = "\r\e[K";
    private const int BarWidth = 30;
    private static readonly Lock Screen = new();
    private static bool barIsShown;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Timer timer;
    private bool ended;

    public ProgressDisplay(Session session)
    {
        bool bar = session.Settings.ShowsProgressBar && session.IsAlone;
        TimeSpan period = TimeSpan.FromSeconds(bar ? 0.1 : 10);
        timer = new Timer(
            _ =>
            {
                if (bar)
                    Draw();
                else
                    session.Log.LogInformation(
                        "Stage {Stage:l}{Done:l}",
                        Progress.Stage,
                        Progress.Fraction > 0 ? $": {Progress.Fraction:P0}" : ""
                    );
            },
            null,
            period,
            period
        );
    }

    public JobProgress Progress { get; } = new();

    public static void WriteAbove(string text)
    {
        lock (Screen)
        {
            ErrorStream.Write(barIsShown ? EraseLine + text : text);
            barIsShown = false;
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (Screen)
            ended = true;
        WriteAbove("");
    }

    private void Draw()
    {
        int filled = (int)(Math.Clamp(Progress.Fraction, 0, 1) * BarWidth);
        lock (Screen)
        {
            if (ended)
                return;
            Console.Error.Write(
                $"{EraseLine}{Progress.Stage,-18}[{new string('#', filled).PadRight(BarWidth, '.')}] "
                    + $"{clock.Elapsed:hh\\:mm\\:ss}"
            );
            barIsShown = true;
        }
    }
}
