using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;
using GenomeAdjust.Traits;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>The rows of a job once they are adjusted.</summary>
internal sealed class AdjustedRows(JobPlan plan, SlotStore store, int shards, RangeSizes sizes, Workers workers)
    : ScannedRows(plan, store, shards, sizes, workers)
{
    /// <summary>For each p column, the round that adjusts it.</summary>
    public Round[] Main =>
        field ??= Rounds(
            "main",
            Families,
            _ => MainAdjustment(),
            MainInput,
            counts => FamilySizes.Check(this, Plan.Demand.OnlyUpToAlpha ? [Tested] : counts)
        );

    /// <summary>The sizes of all families of a p column, with the tests that were filtered out.</summary>
    public long Tests(int column) =>
        Families == 0 ? 0
        : Plan.Demand.HasRound ? Main[column].Tests
        : Tally.Columns[column].Tested;

    /// <summary>
    /// Whether the bounds on true discoveries hold: the tests are ranked by p, and were not chosen by their results.
    /// </summary>
    public bool BoundsHold => Conflict.Holds(Premise.SimesBounds, Options.Features.Claims);

    /// <summary>The index of <c>hommel-robust</c>. It adds the bounds that hold under any dependence.</summary>
    public int? RobustMethod =>
        Options.Methods.Select(chosen => chosen.Method).ToList().IndexOf(Method.HommelRobust) is >= 0 and var index
            ? index
            : null;

    /// <summary>What the options and the features give to the methods.</summary>
    public MethodSettings Settings =>
        field ??= Parts.Aggregate(
            new MethodSettings(Options.Alpha) { Pi0 = Options.Pi0, Payload = Payload?.Meaning },
            (before, part) => part.Configure(before, this)
        );

    /// <summary>The p-values of the first p column, also those that were counted and not stored.</summary>
    private long Tested => Tally.Columns[0].Tested;

    private IEnumerable<IAdjusts> Parts => Options.Features.At<IAdjusts>();

    private RowPayload? Payload => Parts.Select(part => part.Payload).OfType<RowPayload>().SingleOrDefault();

    public AdjustedKeys Results(Shard shard, int column, int method) =>
        new(
            Main[column],
            shard.Index,
            method,
            Plan.IsPooled ? column * shard.BatchStarts[^1] : 0,
            shard.BatchStarts[^1]
        );

    /// <summary>Hommel's j of each family, from which the bound of any set within it follows.</summary>
    public UnrejectedSets[] UnrejectedSets(int column) =>
        Once<UnrejectedSets[]>(
            $"unrejected{column}",
            () =>
                [
                    .. Main[column]
                        .FamilyOutcomes()
                        .Zip(
                            RobustMethod is { } robust
                                ? Main[column].MethodOutcomes(robust).Select(outcome => outcome.Nulls.LargestSet)
                                : Enumerable.Repeat(double.NaN, Main[column].Families),
                            (family, ofRobust) => new UnrejectedSets(family.LargestUnrejectedSet, ofRobust)
                        ),
                ]
        );

    /// <summary>How rows are decided by a method, or by their raw p-values.</summary>
    public Verdict Verdict(int column, int? method) =>
        Once(
            $"verdict{column}.{method}",
            () =>
                Plan.Study is { } study && Plan.Deciding.Contains(method)
                    ? study.Results(this, column, method).Verdict()
                    : new Verdict(column, method, Options.Alpha)
        );

    /// <summary>A new column as it is written. Its digits are cut so that the decisions of its method stand.</summary>
    public Column AsWritten(NewColumn added) =>
        Options.Digits is not { } digits
            ? added.Column
            : added.Column with
            {
                Rounding = new(
                    digits,
                    added.Method is { } method ? [Options.Alpha, Verdict(added.PColumn, method).Level] : []
                ),
            };

    private Adjustment MainAdjustment()
    {
        OptionalFacts facts =
            !Plan.Demand.Outcomes ? OptionalFacts.None
            : Options.IsGrouped ? OptionalFacts.GlobalTests
            : OptionalFacts.GlobalTests | OptionalFacts.Pi0;
        facts = Parts.Aggregate(facts, (all, part) => all | part.Facts);
        return Settings.For(Options.Methods.Select(chosen => chosen.Method), facts) with
        {
            StatedTests = Plan.Demand.OnlyUpToAlpha ? family => Math.Max(StatedTests(family), Tested) : StatedTests,
            KeepOutcomes = Plan.Demand.Outcomes,
            Wanted = Plan.Demand.Wanted,
        };
    }

    private RoundInput MainInput(Shard shard, int column)
    {
        RowValues<double> keys = Keys(shard, column);
        StoredLabels? groups = Groups(shard);
        RowValues<double>? payload = Payload is { } carried ? shard.Values(carried.Values(column)) : null;
        void Spend(long firstRow, int count)
        {
            keys.Release(firstRow, count);

            // The p columns share their payload and groups, so those go with the last.
            if (column < Plan.PColumns.Length - 1)
                return;
            if (Payload is { IsKept: false })
                payload!.Release(firstRow, count);
            groups?.Release(firstRow, count);
        }
        RoundInput all = new ShardInput(keys, groups)
        {
            Payload = payload,
            Spend = Plan.Demand.KeysAfterSort ? null : Spend,
        };
        return Parts.Aggregate(all, (input, part) => part.Restrict(input, this, shard, column));
    }
}
