using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Commit;

/// <summary>A small file that says which inputs and options gave the outputs that are there now.</summary>
internal sealed class DoneStamp(JobPlan plan, string path)
{
    public const string Ending = ".genomeadjust-done";

    private readonly string work = Fingerprint.OfWork(plan);

    public bool Holds => AnySource.ReadText(path, Access.ForWriting) is { } stamped && stamped == Text;

    private RemoteAccess Access => plan.Options.Reading.Access;

    private string Text => $"{work} {Fingerprint.OfOutputs(plan.Options)}\n";

    /// <summary>Null for a job whose first output is no file or folder.</summary>
    public static DoneStamp? BesideOutput(JobPlan plan) =>
        plan.Options.FirstOutput is { } output && !StagedFile.NamesStream(output) ? new(plan, Beside(output)) : null;

    public void Write()
    {
        try
        {
            StagedOutput.WriteWhole(path, Text, Access);
        }
        catch (RemoteFault fault)
        {
            // A role may be allowed to write its outputs, and nothing else.
            plan.Warnings.Add(
                Concern.NoStamp,
                $"The outputs are complete, but a later run will not find them done. {fault.Message}"
            );
        }
    }

    private static string Beside(string output)
    {
        if (!RemoteName.Is(output))
            return Staging.Beside(Posix.Resolve(output), Ending);
        var path = BucketPath.Parse(output.TrimEnd('/'));
        return (path with { Key = path.Key.Insert(path.Key.LastIndexOf('/') + 1, ".") + Ending }).ToString();
    }
}
