using GenomeAdjust.Cli.Completion;
using GenomeAdjust.Cli.Display;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Cli.Commands;

internal static class CompletionCommand
{
    private static readonly Operand Shell = new("SHELL", "bash or zsh.") { Choices = ["bash", "zsh"] };

    public static Verb Verb =>
        new(
            "completion",
            "Print a script with which the Tab key completes commands and options.",
            [Shell],
            [],
            (given, _) => Print(given)
        )
        {
            Examples = ["completion bash > ~/.local/share/bash-completion/completions/genomeadjust"],
        };

    private static void Print(Arguments given) =>
        Screen.Print(
            given.Operands[0] switch
            {
                "bash" => BashScript.For(CommandLine.Verbs),
                "zsh" => ZshScript.For(CommandLine.Verbs),
                var other => throw Fault.Usage($"The shell must be bash or zsh, not {Wording.Quote(other)}."),
            }
        );
}
