using GenomeAdjust.Cli.Display;
using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Options;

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
        foreach ((int index, InspectedPart part) in InspectOperation.Run(given, session.Context).Index())
        {
            int width = part.Facts.Keys.Append("Partition").Max(heading => heading.Length) + 2;
            string facts = string.Join('\n', part.Facts.Select(fact => $"{fact.Key}:".PadRight(width) + fact.Value));
            string values = part.FirstValues is { } rows
                ? $"\n\n{Screen.Table(["row", "value", "read as p"], rows)}"
                : "";
            Screen.Print((index > 0 ? "\n" : "") + facts + values);
        }
    }
}
