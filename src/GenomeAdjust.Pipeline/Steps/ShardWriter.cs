using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Ranges;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Files;
using GenomeAdjust.Tables.Text;

namespace GenomeAdjust.Pipeline.Steps;

/// <summary>Writes each input of a shard again, with the new columns.</summary>
internal static class ShardWriter
{
    public static long Underflows(Job job) =>
        job.Shards.Sum(shard => job.Store.Get(shard.Name("underflows")).One<long>());

    public static void Run(Job job, Shard shard)
    {
        var added = new AddedColumns(job, shard);
        long written = 0;
        long rows = shard.Tally.Rows;
        var settings = new CopySettings(
            SummaryJson.Provenance(job),
            new TextTypes(job.Tally.Types),
            job.Options.Reading.Missing.FirstWord ?? job.Tally.MissingText
        )
        {
            Warn = job.Plan.Warnings.Add,
            Written = count => job.Progress.Fraction = (double)Interlocked.Add(ref written, count) / Math.Max(1, rows),
        };

        // Many files are shared out among the threads; a few are each written by all of them.
        var inputs = shard.InputStarts.ToArray();
        Workers alone = job.Workers with { Threads = 1 };
        (Workers overFiles, Workers withinFile) =
            inputs.Length >= 4 * job.Workers.Threads ? (job.Workers, alone) : (alone, job.Workers);
        overFiles.Run(
            inputs.Length,
            index =>
            {
                using OutputSink sink = job.Outputs.Open(inputs[index].Input);
                TableCopy.Write(
                    job.Plan.Open(inputs[index].Input),
                    job.Outputs.FormatOf(inputs[index].Input),
                    added.From(inputs[index].FirstRow),
                    sink,
                    settings,
                    withinFile
                );
                sink.Flush();
            }
        );
        if (written != rows)
            throw JobException.Storage(
                $"{job.Plan.InputName} changed while it was being read. Run again once it is complete."
            );
        job.Store.PutOne(shard.Name("underflows"), added.Underflows);
    }
}
