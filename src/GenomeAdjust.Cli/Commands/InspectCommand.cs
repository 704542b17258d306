using GenomeAdjust.Cli.Display;
using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Pipeline;

namespace GenomeAdjust.Cli.Commands;

internal static class InspectCommand
{
    public static Verb Verb =>
        new(
            "inspect",
            "Show what would be read from a table, and why.",
            [Operand.Inputs],
            InspectOperation.Options,
            Run
        )
        {
            Examples = ["inspect results.tsv.gz"],
        };

    private static void Run(Arguments given, Session session)
    {
        foreach (InspectedPart part in InspectOperation.Run(given, session.Context))
        {
            string facts = string.Join('\n', part.Facts.Select(fact => $"{fact.Key + ":",-11}{fact.Value}"));
            Screen.Print(
                part.FirstValues is { } values
                    ? $"\n{facts}\n\n{Screen.Table(["row", "value", "read as p"], values)}"
                    : facts
            );
        }
    }
}
