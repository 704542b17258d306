using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Commit;

/// <summary>A small file that says which inputs and options gave the outputs that are there now.</summary>
internal sealed class DoneStamp(JobPlan plan, string path)
{
    private readonly string work = Fingerprint.OfWork(plan);

    public bool Holds => File.Exists(path) && File.ReadAllText(path) == Text;

    private string Text => $"{work} {Fingerprint.OfOutputs(plan.Options)}\n";

    /// <summary>Null for a job whose first output is no file or folder.</summary>
    public static DoneStamp? BesideOutput(JobPlan plan) =>
        plan.Options.FirstOutput is { } output && !StagedFile.NamesStream(output)
            ? new(plan, Staging.Beside(Posix.Resolve(output), ".genomeadjust-done"))
            : null;

    public void Write() => StagedFile.WriteWhole(path, Text);
}
