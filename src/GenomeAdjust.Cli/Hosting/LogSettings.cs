using System.Globalization;
using GenomeAdjust.Cli.Commands;
using GenomeAdjust.Cli.Display;
using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;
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
    /// <summary>The property of a log event that names its job.</summary>
    public const string JobProperty = "Job";

    private static readonly Option Format = Option.Value(
        Topic.Log,
        "--log-format",
        "text|json",
        "The form of the log on standard error. [default: text]"
    );
    private static readonly Option LogFile = Option.Value(
        Topic.Log,
        "--log-file",
        "FILE",
        "Also append the log to a file."
    );
    private static readonly Option QuietFlag = Option.Flag(
        Topic.Log,
        "--quiet",
        "Show only warnings and errors.",
        "-q"
    );
    private static readonly Option VerboseFlag = Option.Flag(
        Topic.Log,
        "--verbose",
        "Show stage times, and the stack trace of a failure.",
        "-v"
    );

    public static Option[] Options => [Format, LogFile, QuietFlag, VerboseFlag];

    public bool ShowsProgressBar =>
        !Json && !Quiet && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static LogSettings From(Arguments given, Operand[] operands)
    {
        if (given.LocalPath(LogFile) is { } file)
            LogFileCheck.Run(file, NamedFiles(given, operands));
        return new(
            given.Choice<bool>(Format, new() { ["text"] = false, ["json"] = true }) ?? false,
            given.Text(LogFile),
            given.Has(QuietFlag),
            given.Has(VerboseFlag)
        );
    }

    public Logger CreateLogger()
    {
        ITextFormatter formatter = Json ? new RenderedCompactJsonFormatter() : new TextLine();
        LoggerConfiguration configuration = new LoggerConfiguration()
            .MinimumLevel.Is(Verbose ? LogEventLevel.Debug : LogEventLevel.Information)
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .WriteTo.Sink(new StandardError(formatter), Quiet ? LogEventLevel.Warning : LogEventLevel.Verbose);
        if (File is not null)
            configuration.WriteTo.File(formatter, File, fileSizeLimitBytes: null);
        return configuration.CreateLogger();
    }

    private static IEnumerable<string> NamedFiles(Arguments given, Operand[] operands) =>
        given
            .Given.Where(option => option != LogFile)
            .SelectMany(option =>
                given.Texts(option).Where(text => text != "-" || option.Key is "permutations" or "group-table")
            )
            .Concat(
                given.Operands.SelectMany(text =>
                    operands is [var only] && only.Name == Operand.Inputs.Name
                        ? LogFileCheck.InInput(text)
                        : LogFileCheck.InJobs(text)
                )
            );

    /// <summary>A line has the time, the level, any job's name and the message.</summary>
    private sealed class TextLine : ITextFormatter
    {
        private readonly MessageTemplateTextFormatter start = new(
            "{Timestamp:HH:mm:ss} {Level:w}: ",
            CultureInfo.InvariantCulture
        );
        private readonly MessageTemplateTextFormatter rest = new(
            "{Message:l}{NewLine}{Exception}",
            CultureInfo.InvariantCulture
        );

        public void Format(LogEvent logEvent, TextWriter output)
        {
            start.Format(logEvent, output);
            if (logEvent.Properties.GetValueOrDefault(JobProperty) is ScalarValue { Value: string job })
                output.Write($"Job {Wording.Quote(job)}: ");
            rest.Format(logEvent, output);
        }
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
