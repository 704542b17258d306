using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Commit;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Sources;
using GenomeAdjust.Tables.Writing;

namespace GenomeAdjust.Pipeline.Run;

/// <summary>Writes each input of a shard again, with the new columns.</summary>
internal static class ShardWriter
{
    private static readonly Slot<long> Underflowed = new("underflows");

    /// <summary>The results of all shards that were too small for the output's numbers.</summary>
    public static long Underflows(ScannedRows rows) => rows.Shards.Sum(shard => shard.Slots.Get(Underflowed).Single());

    public static CopySettings Settings(AdjustedRows rows) =>
        new(
            Provenance.ForFooter(rows),
            ColumnTypes.Of(rows),
            rows.Options.Reading.Missing.FirstWord ?? rows.Tally.MissingText
        )
        {
            Warn = rows.Plan.Warnings.Add,
        };

    /// <summary>A file in parts that cannot be written so is written whole, by the shard of its first.</summary>
    public static void Run(AdjustedRows rows, Shard shard, JobOutputs outputs, JobProgress progress)
    {
        bool isPart = PartedOutput.Suits(rows.Plan, shard.Inputs[0]);
        if (!isPart && shard.Inputs[0].Part.Start is not null)
        {
            shard.Slots.Put(Underflowed, 0);
            return;
        }
        IAddedColumns added =
            isPart || shard.Inputs[0].Part.IsWhole
                ? new AddedColumns(rows, shard, rows.Plan.ColumnsOfCopy)
                : new JoinedColumns(rows, shard.Inputs[0]);
        long written = 0;
        long scanned = added.Rows;
        CopySettings settings = Settings(rows) with
        {
            Written = count =>
            {
                Interlocked.Add(ref written, count);
                progress.Advance((double)count / Math.Max(1, scanned));
            },
        };
        if (isPart)
            PartedOutput.WritePart(rows, shard, added.From(0), settings);
        else
            WriteWhole(rows, shard, added, settings, outputs);
        if (written != scanned)
            throw StorageFaults.Changed(rows.Plan.InputName);
        shard.Slots.Put(Underflowed, added.Underflows);
    }

    private static void WriteWhole(
        AdjustedRows rows,
        Shard shard,
        IAddedColumns added,
        CopySettings settings,
        JobOutputs outputs
    )
    {
        // Many files are shared out among the threads; a few are each written by all of them.
        InputSpan[] inputs = [.. shard.InputSpans];
        Workers alone = rows.Workers with { Threads = 1 };
        bool areMany = inputs.Length >= 4 * rows.Workers.Threads;
        (areMany ? rows.Workers : alone).Run(inputs.Length, index =>
        {
            Input input = inputs[index].Input.Whole();
            using Sink sink = outputs.Open(input);
            TableCopy copy = rows.Plan.CopyOf(input);
            copy.Write(added.From(inputs[index].FirstRow), sink, settings, areMany ? alone : rows.Workers);
            sink.Flush();
        });
    }
}
