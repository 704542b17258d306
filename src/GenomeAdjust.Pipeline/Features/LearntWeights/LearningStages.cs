using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Filtering;
using GenomeAdjust.Learning;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;
using GenomeAdjust.Pipeline.Moments;
using GenomeAdjust.Pipeline.Plan;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Pipeline.Scan;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.LearntWeights;

/// <summary>
/// One round sorts the tests by their covariate, from which each family learns its weights. Another finds what the
/// method would without them. Then each row gets its weight, which travels through the main sort.
/// </summary>
internal sealed class LearningStages(LearningColumns columns) : IPlans, IScans, IPrepares, IAdjusts
{
    /// <summary>[p column][batch]</summary>
    private static readonly Slot<double> Weights = new("learnt-weights");

    void IPlans.AddColumns(List<NewColumn> added, ResultStem stem, JobPlan plan) =>
        added.Add(
            new(
                Column.Number($"{(plan.Options.Prefix is null ? plan.PColumns[stem.PColumn].Name : stem.Name)}_weight"),
                stem.PColumn,
                "weight of the test",
                (_, shard) => WeightCells(shard.Values(Weights[stem.PColumn]))
            )
        );

    IEnumerable<ScanPart> IScans.ScanParts(JobPlan plan) => [new MarkScan(plan, columns)];

    IEnumerable<Stage<ScannedRows>> IPrepares.StagesBefore =>
        [
            .. Stage.OfRounds<ScannedRows>("weight-", Round.Sorting, rows => [.. ByCovariate(rows), .. Plain(rows)]),
            .. Stage.OfRounds<ScannedRows>("weight-", Round.Adjusting.Except(Round.Sorting), Plain),
            new("weight-learn", Spread.ByRange, Learn),
            Stage.Once<ScannedRows>("weight-check", Check),
            Stage.ByShard<ScannedRows>("weight-assign", Assign),
        ];

    RowPayload IAdjusts.Payload => new(column => Weights[column], Weighting.Instance) { IsKept = true };

    /// <summary>For each p column, the round without weights. Only p-values up to alpha can pass there.</summary>
    public static Round[] Plain(ScannedRows rows) =>
        rows.Rounds(
            "unweighted",
            rows.Families,
            column =>
                new MethodSettings(rows.Options.Alpha).For([rows.Options.Methods[0].Method]) with
                {
                    StatedTests = family => ByCovariate(rows)[column].Plan.Counts[family],
                    KeepOutcomes = rows.Options.IsGrouped && rows.Plan.Demand.Outcomes,
                    Wanted = Wanted.Discoveries,
                },
            (shard, column) =>
                FilterInputs.Contenders(Tests(rows, shard, column), Math.BitIncrement(rows.Options.Alpha))
        );

    private static MakeCells WeightCells(RowValues<double> weights) =>
        (column, batch, firstRow) =>
        {
            Scratch<double> values = batch.Allocate<double>();
            Scratch<int> present = batch.Allocate<int>();
            weights.Read(firstRow, values.Span);
            MissingKeys.Mark(values.Span, present.Span);
            return new Cells(column, values.As<byte>(), present.Memory);
        };

    private static ShardInput Tests(ScannedRows rows, Shard shard, int column) =>
        new(rows.Keys(shard, column), rows.Groups(shard));

    private static Rekeyed Marks(ScannedRows rows, Shard shard, int column)
    {
        ShardInput tests = Tests(rows, shard, column);
        RowValues<double> stored = shard.Values(MarkScan.Marks);
        long before = rows.Shards.Take(shard.Index).Sum(earlier => earlier.Tally.Rows);
        return new(
            tests,
            (firstRow, marks) =>
            {
                using Scratch<double> keys = Scratch.Of<double>(marks.Length);
                tests.ReadKeys(firstRow, keys.Span);
                stored.Read(firstRow, marks);
                Mark.Complete(marks, keys.Span, before + firstRow);
            }
        );
    }

    private static Round[] ByCovariate(ScannedRows rows) =>
        rows.Rounds("marks", rows.Families, _ => Adjustment.Sorting, (shard, column) => Marks(rows, shard, column));

    private static void Learn(ScannedRows rows, Assignment assigned)
    {
        foreach ((int column, Round round) in ByCovariate(rows).Distinct().Index())
        {
            foreach (
                (int turn, FamilyWeights[] families) in SortedFamily.Map(round, assigned, (marks, workers) =>
                    FamilyWeights.Learn(marks, rows.Options.Methods[0].Method, rows.Options.Alpha, workers)
                )
            )
                StoredWeights.Put(rows, column, turn, families);
        }
    }

    private static void Assign(ScannedRows rows, Shard shard)
    {
        RowValues<double> stored = shard.Values(MarkScan.Marks);
        Rekeyed[] marks = [.. rows.Plan.PColumns.Select((_, column) => Marks(rows, shard, column))];
        rows.Workers.Run(stored.Batches, batch =>
        {
            (long first, int count) = stored.Batch(batch);
            using Scratch<double> weights = Scratch.Of<double>(count);
            using Scratch<int> families = Scratch.Of<int>(count);
            families.Span.Clear();
            if (rows.Options.IsGrouped)
                marks[0].ReadFamilies(first, families.Span);
            for (int column = 0; column < marks.Length; column++)
            {
                marks[column].ReadKeys(first, weights.Span);
                FamilyWeights.Replace(weights.Span, families.Span, StoredWeights.Of(rows, column));
                shard.Slots.Put<double>(Weights[column][batch], weights.Span);
            }
            stored.Release(first, count);
        });
    }

    private void Check(ScannedRows rows)
    {
        foreach ((int column, Round round) in ByCovariate(rows).Distinct().Index())
        {
            SortedFamily.DropAll(round);
            IEnumerable<FamilyWeights> tested = StoredWeights
                .Of(rows, column)
                .Where((_, family) => round.Plan.Counts[family] > 0);
            LearningCheck.OfLessons(rows, columns, column, [.. tested.Select(family => family.Lesson)]);
        }
    }
}
