using GenomeAdjust.Cli.Display;
using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Cli.Commands;

internal static class SubmitCommand
{
    private static readonly Operand Inputs = Operand.Inputs with
    {
        Help = "Files, folders or globs that all nodes can read. Neither they nor an output can be a pipe.",
    };

    public static Verb Verb =>
        new("submit", "Adjust across the nodes of a Slurm cluster.", [Inputs], SubmitOperation.Options, Run)
        {
            Examples = ["submit pairs/ -o adjusted/ -m bh --threads 8 --memory 16G --partition short --time 30 --wait"],
        };

    private static void Run(Arguments given, Session session)
    {
        if (SubmitOperation.Run(given, session.Context) is { } text)
            Screen.Print(text);
    }
}
