using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Features.Inflation;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Options;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Messages;

namespace GenomeAdjust.Pipeline.Features.Pool;

/// <summary>
/// Makes all p columns one family. They then share each round, whose totals are those of all; so what each column
/// contributes is counted in a stage of its own.
/// </summary>
internal sealed class PoolFeature : Feature
{
    private static readonly Option Option = Option.Flag(
        Topic.Families,
        Setting.Pool.Name,
        "Make all p columns one family."
    );

    /// <summary>For a shard: [p column], by method.</summary>
    private static readonly Slot<DiscoveryCount> Counted = new("pooled");

    public static FeatureKind Kind { get; } = new([Option], (given, _) => given.Has(Option) ? new PoolFeature() : null);

    public override Need Needs => Need.Rows;

    public override IEnumerable<Stage<AdjustedRows>> StagesAfter => [Stage.ByShard<AdjustedRows>("pool", Count)];

    public override IEnumerable<string> Faults(JobOptions options)
    {
        if (options.Find<GenomicControlFeature>() is { StatedLambda: null } && options.StatesSizes)
            yield return "Each p column has a lambda of its own, but with --pool a stated size is that of all "
                + "together. Give --genomic-control a value.";
    }

    public override void Judge(ScannedRows rows)
    {
        if (!rows.Plan.IsPooled)
            rows.Plan.Warnings.Add(
                Concern.WithoutEffect,
                "--pool has no effect: there is one p column. Give -p several, or a pattern such as 'pval_*'."
            );
    }

    public override ColumnSummary Review(ColumnSummary column, AdjustedRows rows)
    {
        MethodSummary OfColumn(MethodSummary ofAll, int method)
        {
            DiscoveryCount own = DiscoveryCount.Sum(
                rows.Shards.Select(shard => shard.Slots.Get(Counted[column.Index]).ToArray()[method])
            );
            return ofAll with { Discoveries = own.Count, Cutoff = own.Cutoff };
        }

        return rows.Plan.IsPooled ? column with { Methods = [.. column.Methods.Select(OfColumn)] } : column;
    }

    private static void Count(AdjustedRows rows, Shard shard)
    {
        for (int column = 0; rows.Plan.IsPooled && column < rows.Plan.PColumns.Length; column++)
            shard.Slots.Put<DiscoveryCount>(
                Counted[column],
                [
                    .. rows.Options.Methods.Select(
                        (_, method) => DiscoveryCount.Sum(DiscoveryCount.Find(rows, shard, column, method))
                    ),
                ]
            );
    }
}
