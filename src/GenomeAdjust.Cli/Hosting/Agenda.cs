using GenomeAdjust.Pipeline.Operations;

namespace GenomeAdjust.Cli.Hosting;

/// <summary>A job for the worker.</summary>
/// <param name="Run">Does it.</param>
/// <param name="Listed">Its name and the jobs that it waits for, where it is one of a job file's.</param>
internal sealed record WorkItem(Action<Session> Run, ListedJob? Listed = null);

/// <summary>The jobs of a command.</summary>
/// <param name="Items">Each comes after those that it waits for.</param>
/// <param name="List">Where they come from job files, this holds their budget.</param>
internal sealed record Agenda(IReadOnlyList<WorkItem> Items, JobList? List = null)
{
    public int MostAtOnce => List?.MostAtOnce ?? 1;

    public static Agenda Of(Action<Session> job) => new([new WorkItem(job)]);
}
