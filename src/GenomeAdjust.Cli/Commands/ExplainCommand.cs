using GenomeAdjust.Cli.Display;
using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Cli.Commands;

internal static class ExplainCommand
{
    public static Verb Verb =>
        new("explain", "Show methods step by step.", [Operand.Inputs], ExplainOperation.Options, Run)
        {
            Examples =
            [
                "explain --p 0.0045,0.0085,0.0201,0.03,0.2,0.6 -m holm,hommel",
                "explain gwas.parquet -m bh --top 50",
            ],
        };

    private static void Run(Arguments given, Session session)
    {
        Explained family = ExplainOperation.Run(given, session.Context);
        Screen.Print(new ExplanationText(family.Keys, family.Tests, family.Alpha, family.Shown).Of(family.Methods));
    }
}
