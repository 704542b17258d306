using System.Globalization;
using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Pipeline.Run.Slurm;

/// <summary>
/// Staged outputs lie outside the work folder, where another run may replace or remove them. So a task that writes
/// some notes what they were like, and counts as done only while they still are.
/// </summary>
internal sealed class StagedNotes(JobPlan plan, WorkFolder folder, Input[][] shards)
{
    private readonly Lazy<JobOutputs> outputs = new(() => new JobOutputs(plan));

    public void Write(string stage, Shard shard)
    {
        string note =
            stage == Stages.Write ? OfWholeFiles(shard.Index)
            : PartedOutput.ShareOf(plan, shard) is { } share ? OfShare(shard.Index, share)
            : "";
        Location.Of(folder.StagedNote(stage, shard.Index)).ReplaceWith(note);
    }

    public bool Holds(string stage, int task) =>
        WorkFolder.ReadOrNull(folder.StagedNote(stage, task)) switch
        {
            null => false,
            var note when stage == Stages.Write => note == OfWholeFiles(task),
            "" => !PartedOutput.Suits(plan, shards[task][0]),
            var note => note.Split(' ') is [var offset, var length, _]
                && long.TryParse(offset, CultureInfo.InvariantCulture, out long from)
                && long.TryParse(length, CultureInfo.InvariantCulture, out long bytes)
                && note == OfShare(task, new ByteRange(from, bytes)),
        };

    private string OfWholeFiles(int shard) =>
        Fingerprint.OfFiles(
            shards[shard]
                .Where(input => input.Part.Start is null && !PartedOutput.Suits(plan, input))
                .Select(outputs.Value.StagedPath)
        );

    private string OfShare(int shard, ByteRange share) =>
        $"{share.Offset} {share.Length} {outputs.Value.Shared(shards[shard][0]).Sample(share)}";
}
