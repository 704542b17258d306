using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Run;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.PermutedRuns;

/// <summary>What the user has said of the permuted runs.</summary>
/// <param name="Column">Tells them apart. Without it, each file is one.</param>
/// <param name="Stated">Their number.</param>
internal sealed record Runs(NamedColumn? Column, long? Stated)
{
    private static readonly Slot<long> Counted = new("permuted-runs");

    /// <summary>Their number, once <see cref="Scanning"/> has run.</summary>
    public static long CountOf(ScannedRows rows) => rows.Slots.Get(Counted).Single();

    /// <summary>The stages that read their files as the inputs were read.</summary>
    public IEnumerable<Stage<ScannedRows>> Scanning =>
        [
            Stage.ByCompanionShard(
                "null-scan",
                (_, nulls, shard) => ShardScan.Run(nulls.Plan, shard, nulls.Workers, new JobProgress())
            ),
            Stage.Once<ScannedRows>("null-join", Join),
        ];

    /// <summary>A run without a small p-value leaves an empty file, which counts.</summary>
    private void Join(ScannedRows rows)
    {
        ScannedRows nulls = rows.Companion();
        long found = rows.Options.Features.Companion!.Blame(() =>
        {
            ShardScan.Join(nulls);
            return Column is null ? nulls.Plan.Inputs.All.Count() : RunScan.CountRuns(nulls);
        });
        if (Column is not null && Stated < found)
            throw Fault.BadData($"--null-count is {Stated}, but {Wording.Quote(Column.Name)} names {found:N0} runs.");
        if (found == 0 && Stated is null)
            throw Fault.BadData("The files of --null have no rows, and so name no runs. Give --null-count.");
        if (Column is null && rows.Options.Groups.AreJudgedByRuns && Stated is { } runs && runs != found)
            throw Fault.Usage(
                $"--null-count is {runs}, but --null has {Wording.Count(found, "file")}. --across needs the smallest "
                    + "p-value of each group in each run, so give --null-column, or one file for each run."
            );
        rows.Slots.Put(Counted, Stated ?? found);
    }
}
