using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Locations;
using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Run;

/// <summary>
/// The output of a file that was scanned in parts. Where a part's rows start in it is known only once those before are
/// encoded. So each shard first writes its rows to the store, and in a further stage it copies a share of all bytes to
/// their place.
/// </summary>
internal static class PartedOutput
{
    private static readonly Slot<byte> Note = new("part-note");
    private static readonly Slot<ByteRange> Shared = new("share");

    /// <summary>An upload must not outlive the task that began it, so a distant output has one writer.</summary>
    public static bool MayOccur(JobPlan plan) =>
        plan.Options.Output is { } output
        && !Location.Of(output).IsDistant
        && plan.Pieces.Count > plan.Inputs.Files.Count;

    public static bool Suits(JobPlan plan, Input input) =>
        !input.Part.IsWhole && MayOccur(plan) && plan.CopyOf(input).CanBeParted;

    public static void WritePart(AdjustedRows rows, Shard shard, AddedColumn[] added, CopySettings settings)
    {
        using var sink = new StoredBytes.Writer(shard.Slots);
        shard.Slots.Put<byte>(Note, rows.Plan.CopyOf(shard.Inputs[0]).WriteRows(added, sink, settings, rows.Workers));
        sink.Flush();
    }

    public static void Assemble(AdjustedRows rows, Shard shard, JobOutputs outputs)
    {
        Input input = shard.Inputs[0];
        if (!Suits(rows.Plan, input))
            return;
        TableCopy copy = rows.Plan.CopyOf(input.Whole());
        Shard[] parts = [.. rows.PartsOf(input)];
        StoredBytes[] written = [.. parts.Select(part => new StoredBytes(part.Slots))];
        long bytes = copy.KeptBytes + written.Sum(part => part.Length);
        ByteRange share = SharedFile.Share(Array.IndexOf(parts, shard), parts.Length, bytes);

        using Sink sink = outputs.Shared(input).Open(share);
        long start = 0;

        // The piece of the next so many bytes that lies in the share, counted from their start.
        ByteRange Next(long length)
        {
            long from = Math.Clamp(share.Offset - start, 0, length);
            long to = Math.Clamp(share.End - start, 0, length);
            start += length;
            return new(from, to - from);
        }

        sink.Copy(input.File, Next(copy.KeptBytes), rows.Workers.Cancellation);
        foreach (StoredBytes part in written)
            part.CopyTo(sink, Next(part.Length), rows.Workers.Cancellation);
        if (shard == parts[^1])
            copy.WriteEnd(
                [.. parts.Select(part => part.Slots.Get(Note).ToArray())],
                [.. rows.Plan.ColumnsOfCopy.Select(rows.AsWritten)],
                sink,
                ShardWriter.Settings(rows),
                rows.Workers
            );
        sink.Flush();
        input.File.CheckAfterReading();
        shard.Slots.Put(Shared, share);
    }

    /// <summary>The bytes that a shard has put in place. Null where its input is no such part.</summary>
    public static ByteRange? ShareOf(JobPlan plan, Shard shard) =>
        Suits(plan, shard.Inputs[0]) ? shard.Slots.Get(Shared).Single() : null;
}
