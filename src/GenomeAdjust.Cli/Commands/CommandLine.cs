using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Globalization;
using GenomeAdjust.Cli.Display;
using GenomeAdjust.Foreign;
using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;

namespace GenomeAdjust.Cli.Commands;

internal static class CommandLine
{
    private static readonly Command Root = new("genomeadjust", "Adjusts p-values for multiple testing, at any scale.")
    {
        AdjustCommand.Verb,
        InspectCommand.Verb,
        ExplainCommand.Verb,
        PairwiseCommand.Verb,
        RunCommand.Verb,
        SubmitCommand.Verb,
        StageCommand.Verb,
        MethodsCommand.Verb,
        CompletionCommand.Verb,
        new HelpOption { Recursive = true, Action = new ShowHelp() },
        new VersionOption(),
    };

    private static readonly Dictionary<string, string> ImpliedValues = AdjustOperation
        .Options.Where(option => option.Implied is not null)
        .ToDictionary(option => option.Name, option => option.Implied!);

    /// <summary>The Python and R packages start the program with this, and then their language.</summary>
    private const string CallerOption = "--caller";

    public static Verb[] Verbs => [.. Root.Subcommands.OfType<Verb>()];

    public static int Run(string[] arguments) =>
        arguments is [CallerOption, var name, .. var rest]
        && Enum.TryParse(name, ignoreCase: true, out Language language)
            ? Caller.Speaking(language, () => Dispatch(rest))
            : Dispatch(arguments);

    private static int Dispatch(string[] arguments)
    {
        try
        {
            if (arguments is [ArraysCommand.Name])
                return ArraysCommand.Run();
            if (arguments is [FramesCommand.Name] && Caller.Language is { } language)
                return FramesCommand.Run(language);
            return Parse(
                    arguments.Length > 0
                        ? Array.ConvertAll(arguments, SignedLinks.Hide)
                        : throw Fault.Usage($"Give a command: {CommandNames}. --help describes them.")
                )
                .Invoke(
                    new InvocationConfiguration
                    {
                        EnableDefaultExceptionHandler = false,
                        ProcessTerminationTimeout = null,
                    }
                );
        }
        catch (Exception failure)
        {
            (ExitCode code, string message) = Failure.Of(failure);
            ErrorStream.Write($"error: {message}\n");
            return (int)code;
        }
    }

    private static ParseResult Parse(string[] arguments)
    {
        ParseResult parsed = Root.Parse(
            [.. WithImpliedValues(arguments)],
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        if (parsed.Errors.Count == 0)
            return parsed;
        throw Fault.Usage(
            parsed.CommandResult.Command == Root
                ? $"{Wording.Quote(arguments[0])} is no "
                    + $"command.{Wording.Suggestion(arguments[0], Root.Subcommands.Select(command => command.Name))} "
                    + $"The commands are {CommandNames}."
                : $"{parsed.Errors[0].Message} See 'genomeadjust {parsed.CommandResult.Command.Name} --help'."
        );
    }

    private static string CommandNames => string.Join(", ", Root.Subcommands.Select(command => command.Name));

    /// <summary>
    /// Where an option's value may be left out, the parser would take the next word for it.
    /// </summary>
    private static IEnumerable<string> WithImpliedValues(string[] words) =>
        words.SelectMany(
            (word, i) =>
                ImpliedValues.TryGetValue(word, out string? implied)
                && words.ElementAtOrDefault(i + 1) is var next
                && next != implied
                && !double.TryParse(next, CultureInfo.InvariantCulture, out _)
                    ? [word, implied]
                    : new[] { word }
        );

    private sealed class ShowHelp : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            Console.Out.WriteLine(
                parseResult.CommandResult.Command is Verb verb
                    ? HelpText.Of(verb)
                    : HelpText.OfProgram(Root.Description!, Verbs)
            );
            return 0;
        }
    }
}
