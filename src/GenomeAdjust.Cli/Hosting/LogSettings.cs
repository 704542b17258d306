using System.CommandLine;
using System.Globalization;
using GenomeAdjust.Cli.Display;
using GenomeAdjust.Cli.Options;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;

namespace GenomeAdjust.Cli.Hosting;

/// <summary>How much is logged, in which form, and where beside standard error.</summary>
internal sealed record LogSettings(bool Json, string? File, bool Quiet, bool Verbose)
{
    private static readonly Option<string> Format = Declare.Value(
        "--log-format",
        "text|json",
        "The form of the log on standard error. [default: text]"
    );
    private static readonly Option<string> LogFile = Declare.Value(
        "--log-file",
        "FILE",
        "Also append the log to a file."
    );
    private static readonly Option<bool> QuietFlag = Declare.Flag("--quiet", "Show only warnings and errors.", "-q");
    private static readonly Option<bool> VerboseFlag = Declare.Flag(
        "--verbose",
        "Show stage times, and the stack trace of a failure.",
        "-v"
    );

    public static Option[] Options => [Format, LogFile, QuietFlag, VerboseFlag];

    public bool ShowsProgressBar =>
        !Json && !Quiet && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static LogSettings From(ParseResult parsed)
    {
        if (parsed.Text(LogFile) is { } file)
            LogFileCheck.Run(file, parsed, LogFile);
        return new(
            parsed.Choice(Format, ("text", false), ("json", true)) ?? false,
            parsed.Text(LogFile),
            parsed.GetValue(QuietFlag),
            parsed.GetValue(VerboseFlag)
        );
    }

    public Logger CreateLogger()
    {
        ITextFormatter formatter = Json
            ? new RenderedCompactJsonFormatter()
            : new MessageTemplateTextFormatter(
                "{Timestamp:HH:mm:ss} {Level:w}: {Message:l}{NewLine}{Exception}",
                CultureInfo.InvariantCulture
            );
        LoggerConfiguration configuration = new LoggerConfiguration()
            .MinimumLevel.Is(Verbose ? LogEventLevel.Debug : LogEventLevel.Information)
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .WriteTo.Sink(new StandardError(formatter), Quiet ? LogEventLevel.Warning : LogEventLevel.Verbose);
        if (File is not null)
            configuration.WriteTo.File(formatter, File, fileSizeLimitBytes: null);
        return configuration.CreateLogger();
    }

    /// <summary>Writes a line above the progress bar, where there is one.</summary>
    private sealed class StandardError(ITextFormatter formatter) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            using var line = new StringWriter(CultureInfo.InvariantCulture);
            formatter.Format(logEvent, line);
            ProgressDisplay.WriteAbove(line.ToString());
        }
    }
}
