using GenomeAdjust.Cli.Hosting;
using GenomeAdjust.Pipeline.Operations;
using GenomeAdjust.Pipeline.Options;

namespace GenomeAdjust.Cli.Commands;

internal static class RunCommand
{
    private static readonly Operand Files = Operand.Inputs with
    {
        Name = "JOB.json",
        Help = "A file with one job or many; their keys are the options of adjust.",
    };

    public static Verb Verb =>
        new("run", "Run the jobs in a file.", [Files], JobList.Options, List)
        {
            Examples = ["run nightly.json --skip-done"],
        };

    private static Agenda List(Arguments given, Session session)
    {
        var list = new JobList(given, session.Log);
        return new Agenda(
            [.. list.Jobs.Select(job => new WorkItem(own => own.RunAndShow(context => list.Run(job, context)), job))],
            list
        );
    }
}
