using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Inflation;

/// <summary>
/// Lambda comes from the median, which takes a round of its own. Inflation belongs to a study, so pooled p columns keep
/// their own.
/// </summary>
/// <param name="stated">Lambda for all families, or null to estimate it.</param>
internal sealed class DeflationStages(double? stated) : IPlans, IPrepares, IAdjusts
{
    // [p column][batch]
    private static readonly Slot<double> Deflated = new("deflated");

    void IPlans.AddColumns(List<NewColumn> columns, ResultStem stem, JobPlan plan) =>
        columns.Insert(
            0,
            stem.PValues("gc", "after genomic control", (rows, shard) => rows.Keys(shard, stem.PColumn).Read)
        );

    IEnumerable<Stage<ScannedRows>> IPrepares.StagesBefore =>
        [
            .. Stage.OfRounds<ScannedRows>("control-", stated is null ? Round.Measuring : [], Medians),
            Stage.ByShard<ScannedRows>("deflate", Deflate),
        ];

    Slot<double>? IAdjusts.ReplacedKeys => Deflated;

    /// <summary>One for each family.</summary>
    public IEnumerable<double> Lambdas(ScannedRows rows, int column) =>
        stated is { } lambda
            ? Enumerable.Repeat(lambda, Math.Max(1, rows.Families))
            : Medians(rows)[column].FamilyOutcomes().Select(family => family.Lambda);

    private static Round[] Medians(ScannedRows rows) =>
        rows.Rounds(
            "control",
            rows.Families,
            _ => new Adjustment([], rows.Options.Alpha, OptionalFacts.None) { StatedTests = rows.StatedTests },
            (shard, column) => new ShardInput(shard.Values(ScanSlots.Keys[column]), rows.Groups(shard)),
            neverPooled: true
        );

    private static void CheckEstimates(ScannedRows rows, int column)
    {
        foreach ((int family, FamilyOutcome outcome) in Medians(rows)[column].FamilyOutcomes().Index())
        {
            if (outcome.Count == 0 || double.IsFinite(outcome.Lambda))
                continue;
            string cause = double.IsNaN(outcome.Lambda) ? "were filtered out" : "are 0";
            throw Fault.BadData(
                $"Half of the p-values of {rows.NameOfFamily(family)} {cause}, so lambda cannot be estimated. "
                    + "Give --genomic-control a value."
            );
        }
    }

    private static void DeflateEachGroup(Span<double> keys, ReadOnlySpan<int> groups, double[] lambdas)
    {
        for (int row = 0, run; row < keys.Length; row += run)
        {
            run = groups[row..].IndexOfAnyExcept(groups[row]) is >= 0 and var length ? length : keys.Length - row;
            GenomicControl.Deflate(keys.Slice(row, run), lambdas[Math.Max(0, groups[row])]);
        }
    }

    private void Deflate(ScannedRows rows, Shard shard)
    {
        StoredLabels? labels = rows.Groups(shard);
        for (int column = 0; column < rows.Plan.PColumns.Length; column++)
        {
            double[] lambdas = [.. Lambdas(rows, column)];
            if (stated is null)
                CheckEstimates(rows, column);
            RowValues<double> scanned = shard.Values(ScanSlots.Keys[column]);
            rows.Workers.Run(
                scanned.Batches,
                batch =>
                {
                    (long first, int count) = scanned.Batch(batch);
                    using Scratch<double> keys = Scratch.Of<double>(count);
                    using Scratch<int> groups = Scratch.Of<int>(count);
                    scanned.Read(first, keys.Span);
                    scanned.Release(first, count);
                    groups.Span.Clear();
                    labels?.Read(first, groups.Span);
                    DeflateEachGroup(keys.Span, groups.Span, lambdas);
                    shard.Slots.Put<double>(Deflated[column][batch], keys.Span);
                }
            );
        }
    }
}
