using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Commit;

/// <summary>A small file that says which inputs and options gave the outputs that are there now.</summary>
internal sealed class DoneStamp(JobPlan plan, Location file)
{
    public const string Ending = ".genomeadjust-done";

    private readonly string work = Fingerprint.OfWork(plan);

    public bool Holds => file.ReadText() is { } stamped && stamped == Text;

    private string Text => $"{work} {Fingerprint.OfOutputs(plan.Options)}\n";

    /// <summary>Null for a job whose first output is no file or folder.</summary>
    public static DoneStamp? BesideOutput(JobPlan plan) =>
        plan.Options.FirstOutput is { } name && plan.Options.Storage.ForWriting.At(name) is { IsStream: false } output
            ? new(plan, output.Beside(Ending))
            : null;

    public void Write()
    {
        try
        {
            file.ReplaceWith(Text);
        }
        catch (Fault fault) when (file.IsDistant && fault.Kind == FaultKind.Storage)
        {
            // A role may be allowed to write its outputs, and nothing else.
            plan.Warnings.Add(
                Concern.NoStamp,
                $"The outputs are complete, but a later run will not find them done. {fault.Message}"
            );
        }
    }
}
