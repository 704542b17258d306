using GenomeAdjust.Engine;
using GenomeAdjust.Pipeline.Inputs;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Tables.Flows;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Scan;

/// <summary>
/// Reads the inputs of a shard. It stores the keys of every row, and whatever the job's parts take from it.
/// </summary>
internal sealed class ShardScan(JobPlan plan, Shard shard, JobProgress progress) : IDisposable
{
    private readonly ScanPart[] parts = PartsOf(plan);
    private readonly long totalBytes = shard.Inputs.Sum(input => input.File.Length / input.Parts);
    private readonly long[] inputRows = new long[shard.Inputs.Count];
    private readonly List<long> batchStarts = [0];
    private Tally tally = new([], [.. plan.PColumns.Select(_ => ColumnTally.None)]);

    public static ScanPart[] PartsOf(JobPlan plan) =>
        [
            .. plan.Labellings.Select(labelling => labelling.Scan(plan)),
            .. plan.Options.Features.At<IScans>().SelectMany(part => part.ScanParts(plan)),
            .. plan.NeedsTypes ? [new ColumnTypes(plan)] : Array.Empty<ScanPart>(),
        ];

    public static void Run(JobPlan plan, Shard shard, Workers workers, JobProgress progress)
    {
        using var scan = new ShardScan(plan, shard, progress);
        Flow.Concat(shard.Inputs.Select(scan.Read)).Then("scan", scan.Scan).Run("merge", scan.Merge, workers);
        scan.Save();
    }

    /// <summary>Judges what the shards found together, and gives their labels common numbers.</summary>
    public static void Join(ScannedRows rows)
    {
        TallyCheck.Run(rows.Plan, rows.Tally);
        foreach (Labelling labelling in rows.Plan.Labellings)
            labelling.Join(rows);
        rows.CheckRoomForFamilies();
        foreach (IJudges part in rows.Options.Features.At<IJudges>())
            part.Judge(rows);
        rows.Plan.CheckWarnings();
    }

    public void Dispose() => Array.ForEach(parts, part => part.Dispose());

    private Flow<Unscanned> Read(Input input, int index)
    {
        var scan = new InputScan(plan, input, plan.Open(input), parts);
        return scan.Columns.ReadFirst().Then("scan", batch => new Unscanned(index, scan, batch));
    }

    private Scanned Scan(Unscanned read, int number)
    {
        using Batch batch = read.Batch;
        var scan = new BatchScan(read.Scan, batch, shard.Slots, number) { Input = read.Input };
        foreach (Action<BatchScan> part in read.Scan.Parts)
            part(scan);
        return new Scanned(read.Input, batch.Rows, batch.FileBytes, scan.Tally);
    }

    private void Merge(Scanned batch)
    {
        foreach (ScanPart part in parts)
            part.Merge(shard.Slots, batchStarts.Count - 1);
        batchStarts.Add(batchStarts[^1] + batch.Rows);
        inputRows[batch.Input] += batch.Rows;
        tally = tally.Plus(batch.Tally);
        progress.Advance((double)batch.FileBytes / totalBytes);
    }

    private void Save()
    {
        foreach (Input input in shard.Inputs)
            input.File.CheckAfterReading();
        shard.Slots.Put(ScanSlots.Tally, tally with { InputRows = inputRows });
        shard.Slots.Put<long>(ScanSlots.BatchStarts, [.. batchStarts]);
        Array.ForEach(parts, part => part.Save(shard.Slots));
    }

    private sealed record Unscanned(int Input, InputScan Scan, Batch Batch);

    private sealed record Scanned(int Input, int Rows, long FileBytes, Tally Tally);
}
