using System.CommandLine;
using System.CommandLine.Parsing;
using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;
using Option = GenomeAdjust.Pipeline.Options.Option;

namespace GenomeAdjust.Cli.Commands;

/// <summary>Words of a command line that belong to no option.</summary>
internal sealed record Operand(string Name, string Help)
{
    public static Operand Inputs { get; } =
        new("INPUT", "Files, folders or globs in Parquet, Arrow, text or Excel; - is standard input.")
        {
            IsList = true,
        };

    /// <summary>Whether there may be any number of them. Otherwise there is one.</summary>
    public bool IsList { get; init; }

    /// <summary>The words that it can be. Without any, a shell offers files.</summary>
    public string[] Choices { get; init; } = [];
}

/// <summary>A command. This is the one place where the program's options meet those of the parser.</summary>
internal sealed class Verb : Command
{
    private readonly Dictionary<Option, System.CommandLine.Option> inParser = [];

    /// <param name="name">What the user types.</param>
    /// <param name="description">One line for the help.</param>
    /// <param name="operands">What it takes beside options.</param>
    /// <param name="options">Those of the log are added.</param>
    /// <param name="list">Reads the command line, and returns what the worker is to run.</param>
    public Verb(
        string name,
        string description,
        Operand[] operands,
        Option[] options,
        Func<Arguments, Session, Agenda> list
    )
        : base(name, description)
    {
        Operands = operands;
        Declared = [.. options, .. LogSettings.Options];
        foreach (Operand operand in operands)
            Add(operand.IsList ? new Argument<string[]>(operand.Name) : new Argument<string>(operand.Name));
        foreach (Option option in Declared)
            Add(inParser[option] = Declare(option));
        SetAction(parsed =>
        {
            Arguments given = Read(parsed);
            return WorkerHost.Run(LogSettings.From(given, operands), session => list(Checked(given), session));
        });
    }

    /// <summary>A command that is one job.</summary>
    public Verb(string name, string description, Operand[] operands, Option[] options, Action<Arguments, Session> run)
        : this(name, description, operands, options, (given, _) => Agenda.Of(session => run(given, session))) { }

    public Operand[] Operands { get; }

    public Option[] Declared { get; }

    public string[] Examples { get; init; } = [];

    private static System.CommandLine.Option Declare(Option option)
    {
        string[] aliases = option.Alias is { } alias ? [alias] : [];
        return option.Kind switch
        {
            OptionKind.Flag => new Option<bool>(option.Name, aliases) { Arity = ArgumentArity.Zero },
            OptionKind.Value => new Option<string>(option.Name, aliases),
            _ => new Option<string[]>(option.Name, aliases) { AllowMultipleArgumentsPerToken = option.TakesSeveral },
        };
    }

    private static string[] Texts(SymbolResult? result) => [.. result?.Tokens.Select(token => token.Value) ?? []];

    private Arguments Read(ParseResult parsed) =>
        new(
            [.. Arguments.SelectMany(operand => Texts(parsed.GetResult(operand)))],
            inParser
                .Where(option => parsed.GetResult(option.Value) is { Implicit: false })
                .ToDictionary(option => option.Key, option => Texts(parsed.GetResult(option.Value)))
        );

    /// <summary>The parser takes an unknown option for a path, so that is found out here.</summary>
    private Arguments Checked(Arguments given) =>
        given.Operands.FirstOrDefault(path => path is ['-', _, ..] && !Path.Exists(path)) is { } unknown
            ? throw Fault.Usage(
                $"There is no option {Wording.Quote(unknown)}.{Option.Suggestion(unknown.Split('=')[0], Declared)}"
            )
            : given;
}
