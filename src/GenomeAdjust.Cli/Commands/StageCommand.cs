using GenomeAdjust.Pipeline.Operations;

namespace GenomeAdjust.Cli.Commands;

internal static class StageCommand
{
    private static readonly Operand Folder = new("WORK", "The folder that submit made.");
    private static readonly Operand Name = new("STAGE", "As 'submit --prepare' lists it.");

    public static Verb Verb =>
        new(
            "stage",
            "Run one task of a submitted job, unless done.",
            [Folder, Name],
            StageOperation.Options,
            (given, session) => session.RunAndShow(context => StageOperation.Run(given, context))
        )
        {
            Examples = ["stage adjusted.work scan --task 3"],
        };
}
