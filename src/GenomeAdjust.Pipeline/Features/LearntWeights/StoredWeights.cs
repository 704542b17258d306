using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Learning;
using GenomeAdjust.Pipeline.Rows;

namespace GenomeAdjust.Pipeline.Features.LearntWeights;

/// <summary>What the families have learnt, in the turns of <see cref="SortedFamily.Map"/>.</summary>
internal static class StoredWeights
{
    // [p column][turn]
    private static readonly Slot<Family> Families = new("lessons");
    private static readonly Slot<WeightedStretch> Stretches = new("weighted-stretches");

    public static void Put(ScannedRows rows, int column, int turn, FamilyWeights[] families)
    {
        rows.Slots.Put<Family>(
            Families[column][turn],
            [.. families.Select(family => new Family(family.Lesson, family.Stretches.Count))]
        );
        rows.Slots.Put<WeightedStretch>(Stretches[column][turn], [.. families.SelectMany(family => family.Stretches)]);
    }

    /// <summary>One for each family of a p column.</summary>
    public static FamilyWeights[] Of(ScannedRows rows, int column)
    {
        int first = rows.ColumnsOfFamily(column).First();
        return rows.Once($"learnt-weights{first}", () => Load(rows, first));
    }

    private static FamilyWeights[] Load(ScannedRows rows, int column)
    {
        var all = new FamilyWeights[Math.Max(1, rows.Families)];
        int turns = (all.Length + SortedFamily.FamiliesInTurn - 1) / SortedFamily.FamiliesInTurn;
        long bytes = Enumerable.Range(0, turns).Sum(turn => rows.Slots.Get(Stretches[column][turn]).Bytes.Length);
        rows.Plan.Budget.Reserve(bytes * rows.Plan.ColumnsWithOwnFamilies.Length, "the learnt weights");
        for (int turn = 0, next = 0; turn < turns; turn++)
        {
            WeightedStretch[] stretches = rows.Slots.Get(Stretches[column][turn]).ToArray();
            int start = 0;
            foreach ((Lesson lesson, int count) in rows.Slots.Get(Families[column][turn]).ToArray())
            {
                all[next++] = new(lesson, new(stretches, start, count));
                start += count;
            }
        }
        return all;
    }

    private readonly record struct Family(Lesson Lesson, int Stretches);
}
